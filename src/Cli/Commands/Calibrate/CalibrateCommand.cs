using System.CommandLine;
using SyndromeMonitor.Calibration;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Cli.Commands.Calibrate;

internal sealed class CalibrateCommand()
    : CliCommand("calibrate", "Measures a rig's gains, tau_m and error rates from its samples, and writes its configuration.")
{
    private readonly TraceArguments traces = new();
    private readonly OverwriteOption overwrite = new();

    private readonly Option<string> output = new("--out")
    {
        Description = "The configuration file to write.",
        HelpName = "FILE.toml",
        Required = true,
    };

    private readonly Option<string?> report = new("--report")
    {
        Description = "The HTML report, with each fit against the data. By default --out with the ending .html.",
        HelpName = "FILE.html",
    };

    public override IEnumerable<Symbol> Symbols => [output, overwrite, report, .. traces.Symbols];

    public override IEnumerable<Example> Examples =>
    [
        new("From a digitizer's own samples", "calibrate shots.npy --set input.sample_period=32ns --out rig.toml"),
        new("For the three-qubit code, from shots that start in 111",
            "calibrate parities.npy --set code.name=bit-flip-3 --set code.initial=111 --set input.sample_period=32ns "
                + "--out rig.toml"),
        new("For fewer false alarms, from a file that states its sample period",
            "calibrate run.h5 --set detector.false_alarm_rate=2/s --out rig.toml"),
        new("Measure again, keep the links and other choices, and choose the false-alarm rate anew",
            "calibrate today.smr --config rig.toml --set detector.false_alarm_rate=default --out today.toml"),
    ];

    public override int Run(Invocation run)
    {
        string configPath = run.Get(output)!;
        string reportPath = run.Get(report) ?? Path.ChangeExtension(configPath, ".html");
        run.CheckOutputs([configPath, reportPath], traces.Paths(run));
        overwrite.Check(run, configPath);
        var inputs = traces.OpenAll(run);
        try
        {
            Calibrate(run, inputs, configPath, reportPath);
            return 0;
        }
        finally
        {
            inputs.ToList().ForEach(input => input.Dispose());
        }
    }

    private static void Calibrate(Invocation run, IReadOnlyList<TraceInput> inputs, string configPath, string reportPath)
    {
        var config = inputs[0].Config;
        var source = ChainedTraces.Of([.. inputs.Select(input => input.Source)]);
        RequireOneSamplePeriod(inputs);
        List<string> warnings = [];
        if (inputs[0].SamplePeriod is null)
        {
            warnings.Add($"Nothing states the sample period, so {Show.Time(Period(inputs[0]))} was assumed, and every time here "
                + "scales with it. Give it with --set input.sample_period=TIME.");
        }

        CalibrationOutput found;
        using (var bar = run.Progress("Calibrating", 1))
        {
            found = config.Code.Corrects
                ? CalibrationOutput.OfCorrecting(source, config, bar, run.Cancellation)
                : CalibrationOutput.OfFourQubits(source, config, bar, run.Cancellation);
        }

        warnings.AddRange(found.Warnings);
        string heading = $"Calibrated from {source.Name}. Uncertainties are standard errors, and the fits are in "
            + $"{Path.GetFileName(reportPath)}."
            + string.Concat(warnings.Select(warning => $"\n\nWARNING: {warning}"));
        string text = found.Config.ToCommentedToml(heading, found.Notes);
        WholeFile.WriteText(reportPath, found.Page(warnings, text).ToHtml());
        WholeFile.WriteText(configPath, text);

        found.Print(run);
        run.Out.WriteLine(
            $"Wrote {configPath} and {reportPath}. Start the monitor with: syndrome-monitor run --config {configPath}");
        warnings.ForEach(warning => run.Log.Warning("{Warning:l}", warning));
    }

    private static void RequireOneSamplePeriod(IReadOnlyList<TraceInput> inputs)
    {
        if (inputs.FirstOrDefault(input => Math.Abs((Period(input) / Period(inputs[0])) - 1) > 1e-3) is { } odd)
        {
            throw new InputException($"{inputs[0].Source.Name} has a sample period of {Show.Time(Period(inputs[0]))}, and "
                + $"{odd.Source.Name} one of {Show.Time(Period(odd))}. Calibrate from files of one sample period.");
        }
    }

    private static double Period(TraceInput input) => input.Config.Get(InputKeys.SamplePeriod);
}
