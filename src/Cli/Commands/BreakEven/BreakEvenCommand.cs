using System.CommandLine;
using Spectre.Console;
using SyndromeMonitor.Cli.Commands.Sweep;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Design;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Experiments.BreakEven;

namespace SyndromeMonitor.Cli.Commands.BreakEven;

internal sealed class BreakEvenCommand()
    : CliCommand("break-even", "Plots the correcting codes' logical error rate against the physical one.")
{
    private const int MostRates = 100;

    private readonly Option<string?> code =
        new("--code") { Description = "Only this code: bit-flip-3 or bacon-shor-9.", HelpName = "NAME" };

    private readonly Option<string?> rates = new("--rates")
    {
        Description = "The physical rates, as A,B,C or FROM..TO:COUNT:log. By default some around each curve's break-even point.",
        HelpName = "RATES",
    };

    private readonly Option<string?> effort = new("--effort")
    {
        Description = "Multiplies the simulated time, so 4 halves the intervals. By default 1.",
        HelpName = "FACTOR",
    };

    private readonly Option<ulong> seed = SharedOptions.Seed();
    private readonly Option<string?> threads = SharedOptions.Threads();
    private readonly Option<bool> json = new("--json") { Description = "Prints one JSON object, in seconds and per second." };

    private readonly Option<string> report = new("--report")
    {
        Description = "The HTML report with the plot.",
        HelpName = "FILE.html",
        DefaultValueFactory = _ => "break-even.html",
    };

    public override IEnumerable<Symbol> Symbols => [code, rates, effort, seed, threads, json, report];

    public override IEnumerable<Example> Examples =>
    [
        new("Both codes and both detectors, with a perfect amplifier", "break-even --set measurement.efficiency=1"),
        new("For a rig's measurement, with half the intervals", "break-even --config rig.toml --effort 4 --report rig.html"),
        new("Chosen rates, for a script", "break-even --code bit-flip-3 --rates 1000/s..30000/s:4:log --json"),
    ];

    public override int Run(Invocation run)
    {
        var given = run.LoadUnchecked();
        var simulation = new BreakEvenRun
        {
            Rates = run.Get(rates) is { } list ? ParseRates(list) : null,
            Effort = run.Get(effort, Values.Number(0.001, 1e6)) ?? 1,
            Seed = run.Get(seed),
            Threads = run.Get(threads, SharedOptions.ThreadCount) ?? Environment.ProcessorCount,
        };
        string path = run.Get(report)!;
        run.CheckOutputs([path]);
        var setups = BreakEvenSetups.Of(given, Codes(run));
        var plan = UserSettings.Apply(() => simulation.Plan(setups));
        if (BreakEvenSetups.Unused(given) is [_, ..] unused)
        {
            run.Log.Warning("break-even chooses the code, detector and noise, on ideal electronics. It does not use {Keys:l}.",
                string.Join(", ", unused));
        }

        List<BreakEvenCurve> curves;
        using (var bar = run.Progress($"Simulating {plan.Points.Count} points", total: 1))
        {
            curves = BreakEvenRun.Measure(plan, bar, run.Cancellation);
        }

        Print(run, setups[0], curves);
        BreakEvenReport.Create(curves, Facts(setups[0])).Save(path);
        run.Log.Information("Wrote the report {File}", path);
        return 0;
    }

    private static (string, string)[] Facts(MemorySetup setup) =>
    [
        ("tau_m", Show.Time(setup.Monitor.Measurement.TauM.Mean)),
        ("Efficiency", Show.Number(setup.Monitor.Measurement.Efficiency.Mean)),
        ("Tick", Show.Time(setup.SamplePeriod)),
        ("Corrections", CorrectionText.Mode(setup)),
    ];

    private Code[] Codes(Invocation run)
    {
        Code[] correcting = [.. Code.All.Where(candidate => candidate.Corrects)];
        return run.Get(code) is { } name ? [Values.Word(correcting).Parse(code.Name, name)] : correcting;
    }

    private double[] ParseRates(string list)
    {
        string[] values = [.. SweepValues.Expand($"{rates.Name} ", list).Take(MostRates + 1)];
        return values.Length is > 0 and <= MostRates
            ? [.. values.Select(value => Values.Rate(1e-6, 1e12).Parse(rates.Name, value)).Distinct()]
            : throw new InputException($"{rates.Name} takes from 1 to {MostRates} rates, such as 100/s..1000/s:5:log.");
    }

    private void Print(Invocation run, MemorySetup setup, List<BreakEvenCurve> curves)
    {
        if (run.Get(json))
        {
            BreakEvenJson.Write(setup, curves, run.Out);
            return;
        }

        var table = BreakEvenReport.Crossings(curves);
        run.Console.Write(ConsoleTable.Facts(Facts(setup)));
        run.Console.WriteLine();
        run.Console.WriteLine(table.Title);
        run.Console.Write(ConsoleTable.Of(table));
        run.Console.WriteLine(BreakEvenReport.Meaning(curves));
    }
}
