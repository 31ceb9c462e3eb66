using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Experiments.Comparisons;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class CompareCommand()
    : CliCommand("compare", "Simulates each kind of detector, and plots its response time against its false-alarm rate.")
{
    private const int DefaultAlarms = 400;
    private const double DefaultTickInTauM = 0.1;

    private readonly Option<string> code = new("--code")
    {
        Description = "The code. For one that corrects errors, false corrections take the place of false alarms.",
        HelpName = "NAME",
        DefaultValueFactory = _ => Code.BaconShor4.Name,
    };

    private readonly Option<string> efficiency = new("--efficiency")
    {
        Description = "The quantum efficiencies to simulate.",
        HelpName = "A,B",
        DefaultValueFactory = _ => "1,0.5",
    };

    private readonly Option<string?> tick =
        new("--tick") { Description = "The sample period, in units of tau_m. By default 0.1.", HelpName = "X" };

    private readonly Option<string?> rate =
        new("--rate") { Description = "The false-alarm rate to compare at, per tau_m. By default 2e-5.", HelpName = "X" };

    private readonly Option<string?> alarms = new("--alarms")
    {
        Description =
            $"How many false alarms to collect. More take longer, and narrow the intervals. By default {DefaultAlarms}.",
        HelpName = "N",
    };

    private readonly Option<bool> robustness = new("--robustness")
    {
        Description = "For bacon-shor-4: also simulates a miscalibrated gain, tau_m and efficiency, band-limited noise and "
            + "relaxation. Slower.",
    };

    private readonly Option<ulong> seed = SharedOptions.Seed();

    private readonly Option<string> report = new("--report")
    {
        Description = "The HTML report to write.",
        HelpName = "FILE.html",
        DefaultValueFactory = _ => "compare.html",
    };

    public override bool IsConfigured => false;

    public override IEnumerable<Symbol> Symbols => [code, efficiency, tick, rate, alarms, robustness, seed, report];

    public override IEnumerable<Example> Examples =>
    [
        new("Both kernels and the Bayesian detector, at efficiency 1 and 0.5", "compare"),
        new("What a wrong calibration costs each of them", "compare --efficiency 0.4 --robustness --report wrong.html"),
        new("The tracker against the triple correlator", "compare --code bacon-shor-9 --efficiency 1 --alarms 100"),
    ];

    public override int Run(Invocation run)
    {
        var plans = Plans(run);
        string path = run.Get(report)!;
        run.CheckOutputs([path]);
        (plans[0].Code.Corrects ? CompareCorrectors(run, plans) : CompareDetectors(run, plans)).Save(path);
        run.Log.Information("Wrote the report {File}", path);
        return 0;
    }

    private static void Print(Invocation run, IEnumerable<TitledTable> tables, string legend)
    {
        foreach (var table in tables)
        {
            run.Out.WriteLine(table.Title);
            run.Console.Write(ConsoleTable.Of(table));
        }

        run.Out.WriteLine($"{legend} ± gives 95% confidence intervals.");
    }

    private Report CompareCorrectors(Invocation run, ComparisonPlan[] plans)
    {
        if (run.Get(robustness))
        {
            throw new InputException($"--robustness applies to bacon-shor-4 only, and --code is {plans[0].Code}. Leave it out.");
        }

        List<CorrectorComparison> comparisons = [];
        using (var progress = run.Progress("Simulating", plans.Length))
        {
            foreach (var plan in plans)
            {
                comparisons.Add(CorrectorComparison.Measure(plan));
                progress.Report(comparisons.Count);
            }
        }

        Print(run, comparisons.Select(CorrectorReport.Delays), CorrectorReport.Legend);
        return CorrectorReport.Create(comparisons);
    }

    private Report CompareDetectors(Invocation run, ComparisonPlan[] plans)
    {
        List<DetectorComparison> comparisons = [];
        List<TitledTable> tables = [];
        using (var progress = run.Progress("Simulating", plans.Length * (run.Get(robustness) ? 2 : 1)))
        {
            foreach (var plan in plans)
            {
                comparisons.Add(DetectorComparison.Measure(plan));
                tables.Add(ComparisonReport.Delays(comparisons[^1]));
                progress.Report(tables.Count);
                if (run.Get(robustness))
                {
                    tables.Add(ComparisonReport.WrongAssumptions(plan, Robustness.Measure(plan)));
                    progress.Report(tables.Count);
                }
            }
        }

        Print(run, tables, "Delays are averages over X, Y and Z errors.");
        return ComparisonReport.Create(comparisons, tables);
    }

    private ComparisonPlan[] Plans(Invocation run) =>
    [
        .. run.Get(efficiency)!.Split(',', StringSplitOptions.TrimEntries).Select(text => new ComparisonPlan(
            Values.Number(0.2, 1).Parse(efficiency.Name, text),
            run.Get(tick, Values.Number(0.01, 0.2)) ?? DefaultTickInTauM,
            run.Get(rate, Values.Number(1e-6, 2e-4)) ?? DetectorSettings.DefaultFalseAlarmsPerTauM,
            run.Get(alarms, Values.Integer(10, 100_000)) ?? DefaultAlarms,
            run.Get(seed),
            run.Cancellation)
        {
            Code = Values.Word([.. Code.All]).Parse(code.Name, run.Get(code)!),
        }),
    ];
}
