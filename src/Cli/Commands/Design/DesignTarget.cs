using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Cli.Commands.Design;

/// <summary>What `design` aims for: a false-alarm rate or a response time. Each decides the other.</summary>
internal sealed class DesignTarget
{
    private readonly Option<string?> falseAlarmRate = new("--false-alarm-rate")
    {
        Description = "Designs for this rate of false alarms or false corrections, such as 20/s.",
        HelpName = "RATE",
    };

    private readonly Option<string?> responseTime = new("--response-time")
    {
        Description = "Designs for this time from an X or Z error to its alarm or correction.",
        HelpName = "TIME",
    };

    public IEnumerable<Symbol> Symbols => [falseAlarmRate, responseTime];

    /// <summary>Whether the user has chosen the false-alarm rate, directly or by a key that overrides it.</summary>
    public static bool IsSetIn(Config config) =>
        config.IsSet(DetectorKeys.FalseAlarmRate) || config.IsSet(OverridingKey(config));

    public Config Apply(Invocation run, Config config) =>
        (run.Get(responseTime, Values.Time(1e-10, 1e3)), run.Get(falseAlarmRate)) switch
        {
            (null, null) => config,
            (null, { } rate) => WithFalseAlarmRate(config, rate),
            ({ } time, null) => WithResponseTime(config, time),
            _ => throw new InputException("--false-alarm-rate and --response-time decide each other. Give one of them."),
        };

    private Config WithFalseAlarmRate(Config config, string rate) => config
        .Without(DetectorKeys.Integration)
        .Without(OverridingKey(config))
        .WithAssignment($"{DetectorKeys.FalseAlarmRate.Name}={rate}", falseAlarmRate.Name);

    private static Config WithResponseTime(Config config, double wanted)
    {
        if (!config.Code.Corrects && config.Detector() is { Kind: DetectorKind.Correlator } correlator)
        {
            double integration = wanted / CorrelatorTheory.ResponseTime(correlator.Kernel, correlator.Theta, 1);
            return config.Without(DetectorKeys.FalseAlarmRate).With(DetectorKeys.Integration, integration);
        }

        config = config.Without(OverridingKey(config));
        var monitor = config.Monitor();
        double Response(double rate) => FalseAlarmRates.Apply(monitor, rate).Predict().ResponseTime;
        double lowest = 1e-12;
        double highest = Math.Min(1e9, 0.01 / monitor.Measurement.TauM.Mean);
        if (wanted < Response(highest) || wanted > Response(lowest))
        {
            throw new InputException($"--response-time {Show.Time(wanted)} is out of this detector's reach: "
                + $"{Show.Time(Response(highest))} to {Show.Time(Response(lowest))}.");
        }

        return config.With(DetectorKeys.FalseAlarmRate, Roots.Bisect(rate => Response(rate) < wanted, lowest, highest));
    }

    // The key that takes precedence over detector.false_alarm_rate.
    private static Key<double?> OverridingKey(Config config) => config.Get(DetectorKeys.Kind) switch
    {
        DetectorKind.Bayes => config.Code.Corrects ? CorrectionKeys.Confidence : DetectorKeys.Threshold,
        _ => DetectorKeys.Integration,
    };
}
