using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Cli.Commands.Design;

internal sealed class DesignCommand()
    : CliCommand("design", "Chooses the detector's settings for a rig, and predicts how the code will do.")
{
    private readonly (Option<string?> Option, Key Key)[] shorthands =
    [
        Shorthand("--tau-m", "TIME", MeasurementKeys.TauM),
        Shorthand("--efficiency", "ETA", MeasurementKeys.Efficiency),
        Shorthand("--t1", "TIME", SimulationKeys.T1),
        Shorthand("--t-phi", "TIME", SimulationKeys.TPhi),
        Shorthand("--storage", "TIME", ShotKeys.Storage),
    ];

    private readonly Option<string?> falseAlarmRate = new("--false-alarm-rate")
    {
        Description = "The target as false alarms of the whole monitor, such as 20/s.",
        HelpName = "RATE",
    };

    private readonly Option<string?> responseTime = new("--response-time")
    {
        Description = "The target as the time from an X or Z error to its alarm.",
        HelpName = "TIME",
    };

    private readonly Option<string?> halfCycle = new("--half-cycle")
    {
        Description = "The time between the two steps of the projective protocol to compare with. By default 20 tau_m.",
        HelpName = "TIME",
    };

    private readonly Option<bool> json = new("--json") { Description = "Prints one JSON object, in seconds and per second." };

    private readonly Option<string?> output =
        new("--out")
        {
            Description = "Also writes the complete configuration, with the recommended false-alarm rate if no target is given.",
            HelpName = "FILE",
        };

    private readonly Option<string?> report =
        new("--report") { Description = "Also writes yield against logical error as a page and plot.", HelpName = "FILE.html" };

    private readonly OverwriteOption overwrite = new();

    public override IEnumerable<Symbol> Symbols =>
    [
        .. shorthands.Select(shorthand => shorthand.Option),
        falseAlarmRate, responseTime, halfCycle, json, output, report, overwrite,
    ];

    public override IEnumerable<Example> Examples =>
    [
        new("Settings and rates for a rig",
            "design --tau-m 400ns --efficiency 0.45 --t1 1ms --t-phi 2ms --set input.sample_period=32ns"),
        new("Yield against logical error for a storage time, and the false-alarm rate to choose",
            "design --tau-m 600ns --efficiency 0.35 --t1 50us --t-phi 100us --storage 32us --report design.html"),
        new("For a response time, written as a configuration", "design --response-time 15us --out rig.toml"),
        new("For a script", "design --config rig.toml --json"),
    ];

    public override int Run(Invocation run)
    {
        var given = shorthands.Where(shorthand => run.Get(shorthand.Option) is not null).Aggregate(
            run.LoadUnchecked(),
            (sum, shorthand) => sum.WithAssignment($"{shorthand.Key.Name}={run.Get(shorthand.Option)}", shorthand.Option.Name));
        var config = WithTarget(run, given.Checked()).Checked();
        var measurement = config.Measurement();
        double comparedAt = run.Get(halfCycle, Values.Time(1e-10, 1e3)) ?? (20 * measurement.TauM.Mean);
        var sheet = DesignSheet.For(measurement, config.Detector(), config.Input().StepPeriod, config.Noise(), comparedAt);
        run.CheckOutputs([run.Get(output), run.Get(report)]);
        if (run.Get(output) is { } existing)
        {
            overwrite.Check(run, existing);
        }

        var curve = MeasureCurve(run, config);
        List<string> doubts = [.. DesignDoubts.Of(sheet, curve, config.Monitor(), config.Noise())];
        foreach (string doubt in doubts)
        {
            run.Log.Warning("{Doubt:l}", doubt);
        }

        if (run.Get(output) is { } path)
        {
            WriteConfig(run, path, config, curve);
        }

        if (run.Get(report) is { } page && curve is not null)
        {
            WriteReport(run, page, config, curve, doubts);
        }

        if (run.Get(json))
        {
            DesignJson.Write(sheet, curve, config.Detector(), run.Out);
        }
        else
        {
            DesignText.Write(sheet, curve, config.Monitor(), run.Console);
        }

        return 0;
    }

    private static (Option<string?>, Key) Shorthand(string name, string value, Key key) =>
        (new Option<string?>(name) { Description = $"Short for --set {key.Name}={value}.", HelpName = value }, key);

    private Config WithTarget(Invocation run, Config config)
    {
        if (run.Get(responseTime, Values.Time(1e-10, 1e3)) is not { } wanted)
        {
            return run.Get(falseAlarmRate) is { } rate
                ? config.Without(DetectorKeys.Integration)
                    .WithAssignment($"{DetectorKeys.FalseAlarmRate.Name}={rate}", falseAlarmRate.Name)
                : config;
        }

        if (run.Get(falseAlarmRate) is not null)
        {
            throw new InputException("--false-alarm-rate and --response-time decide each other. Give one of them.");
        }

        var detector = config.Detector();
        if (detector.Kind == DetectorKind.Correlator)
        {
            double integration = wanted / CorrelatorTheory.ResponseTime(detector.Kernel, detector.Theta, 1);
            return config.Without(DetectorKeys.FalseAlarmRate).With(DetectorKeys.Integration, integration);
        }

        double Response(double rate) =>
            DetectorSummary.Of(config.Measurement(), detector with { FalseAlarmRate = rate }, config.Input().StepPeriod)
                .ResponseTime;
        double rarest = 1e-12;
        double commonest = Math.Min(1e9, 0.01 / config.Measurement().TauM.Mean);
        return wanted < Response(commonest) || wanted > Response(rarest)
            ? throw new InputException(
                $"--response-time {Show.Time(wanted)} is out of this detector's reach: "
                + $"{Show.Time(Response(commonest))} to {Show.Time(Response(rarest))}.")
            : config.With(DetectorKeys.FalseAlarmRate, Roots.Bisect(rate => Response(rate) < wanted, rarest, commonest));
    }

    private YieldCurve? MeasureCurve(Invocation run, Config config)
    {
        if (YieldCurve.Obstacle(config.Monitor(), config.Noise()) is not { } obstacle)
        {
            return YieldCurve.Measure(config.Monitor(), config.Noise(), config.Defects().Bandwidth, run.Cancellation);
        }

        return run.Get(report) is null ? null : throw new InputException($"--report has nothing to plot. {obstacle}");
    }

    private static bool HasTarget(Config config) => config.IsSet(DetectorKeys.FalseAlarmRate)
        || config.IsSet(config.Get(DetectorKeys.Kind) == DetectorKind.Bayes ? DetectorKeys.Threshold : DetectorKeys.Integration);

    private static void WriteConfig(Invocation run, string path, Config config, YieldCurve? curve)
    {
        string remark = "";
        if (curve is not null && !HasTarget(config))
        {
            config = config.With(DetectorKeys.FalseAlarmRate, curve.Recommended.FalseAlarmRate);
            remark = $" with the recommended false-alarm rate, {CurveText.Rate(curve.Recommended.FalseAlarmRate)}";
        }
        else if (curve is not null && curve.Configured != curve.Recommended)
        {
            remark = " with the target that was given, not the recommended one";
        }

        var detector = config.Monitor().Predict();
        WholeFile.WriteText(path, config.ToCommentedToml(
            $"From syndrome-monitor design: a response time of {Show.Time(detector.ResponseTime)} " +
            $"at {Show.Rate(detector.FalseAlarmRate, "false alarms")}."));
        run.Log.Information("Wrote {File}{Remark:l}", path, remark);
    }

    private static void WriteReport(Invocation run, string path, Config config, YieldCurve curve, IEnumerable<string> doubts)
    {
        var page = new Report("Design").Paragraph(CurveText.Verdict(curve));
        foreach (string doubt in doubts)
        {
            page.Warning(doubt);
        }

        page.Curve(curve).Listing("Configuration", config.ToCommentedToml("As given to syndrome-monitor design.")).Save(path);
        run.Log.Information("Wrote {File}", path);
    }
}
