using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Design;

namespace SyndromeMonitor.Cli.Commands.Design;

internal sealed class DesignCommand()
    : CliCommand("design", "Chooses the detector's settings for a rig, and predicts its yield and logical errors.")
{
    private readonly (Option<string?> Option, Key Key)[] shorthands =
    [
        Shorthand("--tau-m", "TIME", MeasurementKeys.TauM),
        Shorthand("--efficiency", "ETA", MeasurementKeys.Efficiency),
        Shorthand("--t1", "TIME", SimulationKeys.T1),
        Shorthand("--t-phi", "TIME", SimulationKeys.TPhi),
        Shorthand("--storage", "TIME", ShotKeys.Storage),
    ];

    private readonly DesignTarget target = new();
    private readonly DesignFiles files = new();

    private readonly Option<string?> halfCycle = new("--half-cycle")
    {
        Description = "For the comparison with projective measurements: the time from one to the next. By default 20 tau_m.",
        HelpName = "TIME",
    };

    private readonly Option<bool> json = new("--json") { Description = "Prints one JSON object, in seconds and per second." };

    public override IEnumerable<Symbol> Symbols =>
        [.. shorthands.Select(shorthand => shorthand.Option), .. target.Symbols, halfCycle, json, .. files.Symbols];

    public override IEnumerable<Example> Examples =>
    [
        new("Settings and rates for a rig",
            "design --tau-m 400ns --efficiency 0.45 --t1 1ms --t-phi 2ms --set input.sample_period=32ns"),
        new("Yield against logical error for a storage time, and the false-alarm rate to choose",
            "design --tau-m 600ns --efficiency 0.35 --t1 50us --t-phi 100us --storage 32us --report design.html"),
        new("A correcting code against a bare qubit", "design --set code.name=bit-flip-3 --t1 50us --storage 20us"),
        new("For a response time, written as a configuration", "design --response-time 15us --out rig.toml"),
        new("For a script", "design --config rig.toml --json"),
    ];

    public override int Run(Invocation run)
    {
        var config = target.Apply(run, LoadConfig(run)).Checked();
        if (config.Code.Corrects)
        {
            DesignCorrection(run, config);
        }
        else
        {
            DesignDetection(run, config);
        }

        return 0;
    }

    private void DesignCorrection(Invocation run, Config config)
    {
        RefuseIdleOptions(run, config);
        files.Check(run);
        var setup = new MemorySetup(config.Monitor(), config.Rig(seed: 0));
        var sheet = UserSettings.Apply(() => CorrectionSheet.For(setup, run.Cancellation));
        List<string> warnings = [.. DesignWarnings.Of(sheet)];
        warnings.ForEach(warning => run.Log.Warning("{Warning:l}", warning));
        files.Write(run, config, sheet, warnings);
        if (run.Get(json))
        {
            CorrectionOutput.WriteJson(sheet, run.Out);
        }
        else
        {
            CorrectionOutput.WriteText(sheet, run.Console);
        }
    }

    private void RefuseIdleOptions(Invocation run, Config config)
    {
        if (run.Get(halfCycle) is not null)
        {
            throw new InputException(
                $"{halfCycle.Name} is for the paper's projective protocol, which only {Code.BaconShor4} has. Leave it out.");
        }

        var dephasing = shorthands.Single(shorthand => shorthand.Key == SimulationKeys.TPhi).Option;
        if (config.Code.Protects == Syndrome.X && run.Get(dephasing) is not null)
        {
            throw config.Refuse(SimulationKeys.TPhi, $"{config.Code} does not protect the phase, so this changes nothing here");
        }
    }

    private void DesignDetection(Invocation run, Config config)
    {
        var measurement = config.Measurement();
        double projectiveHalfCycle = run.Get(halfCycle, Values.Time(1e-10, 1e3)) ?? (20 * measurement.TauM.Mean);
        var sheet = DesignSheet.For(
            measurement, config.Detector(), config.Input().StepPeriod, config.Noise(), projectiveHalfCycle);
        files.Check(run);

        var curve = MeasureCurve(run, config);
        List<string> warnings = [.. DesignWarnings.Of(sheet, curve, config.Monitor(), config.Noise())];
        warnings.ForEach(warning => run.Log.Warning("{Warning:l}", warning));
        files.Write(run, config, curve, warnings);
        if (run.Get(json))
        {
            DesignJson.Write(sheet, curve, config.Detector(), run.Out);
        }
        else
        {
            DesignText.Write(sheet, curve, config.Monitor(), run.Console);
        }
    }

    private static (Option<string?>, Key) Shorthand(string name, string value, Key key) =>
        (new Option<string?>(name) { Description = $"Short for --set {key.Name}={value}.", HelpName = value }, key);

    private Config LoadConfig(Invocation run)
    {
        var config = run.LoadUnchecked();
        foreach (var (option, key) in shorthands)
        {
            if (run.Get(option) is { } value)
            {
                config = config.WithAssignment($"{key.Name}={value}", option.Name);
            }
        }

        return config.Checked();
    }

    // Null where these settings have no curve, which is an error only if its plot was asked for.
    private YieldCurve? MeasureCurve(Invocation run, Config config)
    {
        if (YieldCurve.WhyNoCurve(config.Monitor(), config.Noise()) is not { } obstacle)
        {
            return YieldCurve.Measure(config.Monitor(), config.Noise(), config.Defects().Bandwidth, run.Cancellation);
        }

        return files.WantsReport(run) ? throw new InputException($"--report has nothing to plot. {obstacle}") : null;
    }
}
