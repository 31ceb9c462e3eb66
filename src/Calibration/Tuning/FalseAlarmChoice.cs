using SyndromeMonitor.Decoder;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Calibration;

/// <summary>The false-alarm rate that suits the measured errors, and whether it is used.</summary>
/// <param name="GivenKey">The key by which the configuration decided the rate itself, if it did.</param>
/// <param name="Recommended">Per second. Null where too few errors were seen.</param>
/// <param name="Curve">Yield against logical error, from which the recommendation comes if there is one.</param>
/// <param name="WhyNoCurve">Why there is no curve although errors were measured.</param>
internal sealed record FalseAlarmChoice(
    string? GivenKey, double? Recommended, YieldCurve? Curve = null, string? WhyNoCurve = null)
{
    // Without a curve the rate is that of the real errors, up to this, beyond which a detector hardly gets faster.
    private const double MostPerTauM = 5e-3;

    /// <summary>The rate that calibrate sets, if it sets one.</summary>
    public double? Chosen => GivenKey is null ? Recommended : null;

    /// <param name="settings">Calibrated for both detectors.</param>
    /// <param name="fit">The errors and the amplifiers.</param>
    /// <param name="shotLength">Stands for the storage time where the settings have none.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static FalseAlarmChoice Make(
        MonitorSettings settings, JointFit fit, double? shotLength, CancellationToken cancellation)
    {
        string? given = settings.Detector switch
        {
            { Kind: DetectorKind.Bayes, Threshold: not null } => "detector.threshold",
            { Kind: DetectorKind.Correlator, Integration: not null } => "detector.integration",
            { FalseAlarmRate: not null } => "detector.false_alarm_rate",
            _ => null,
        };
        if (!fit.Rates.AreMeasurable)
        {
            return new(given, Recommended: null);
        }

        var rates = fit.Rates.PerQubit;
        var noise = new NoiseModel { XRate = rates.X, YRate = rates.Y, ZRate = rates.Z };
        var lab = settings with { Shot = settings.Shot with { Storage = settings.Shot.Storage ?? shotLength } };
        if (YieldCurve.WhyNoCurve(lab, noise) is { } reason)
        {
            double rate = Math.Min(fit.Rates.Total.Value, MostPerTauM / settings.Measurement.TauM.Mean);
            return new(given, Significant.Round(rate, 1), WhyNoCurve: reason);
        }

        // The default rate is about to be replaced. A round one in its place adds no row to the table.
        double round = Math.Pow(10, Math.Floor(-Math.Log10(lab.Shot.Storage!.Value)) - 1);
        var configured = given is null ? FalseAlarmRates.Apply(lab, round) : lab;
        var curve = YieldCurve.Measure(configured, noise, fit.Rig.Corners, cancellation);
        return new(given, curve.Recommended.FalseAlarmRate, given is null ? curve with { Configured = null } : curve);
    }

    public MonitorSettings AppliedTo(MonitorSettings settings) =>
        Chosen is { } rate ? settings with { Detector = settings.Detector with { FalseAlarmRate = rate } } : settings;
}
