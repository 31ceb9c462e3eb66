using SyndromeMonitor.Decoder;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>The keys of [detector] and [shot] that only the correcting codes have.</summary>
internal static class CorrectionKeys
{
    public static readonly Key<double?> Confidence = Key.Optional(
        "detector.confidence", Values.Number(0.5, 0.999999), 0.9,
        "For \"bayes\" with a correcting code: the probability that a new syndrome must reach before it is corrected. It "
        + "overrides false_alarm_rate. By default 0.9, or less where errors are so frequent that this would seldom be reached.");

    public static readonly Key<double[]?> Thresholds = Key.OptionalObject(
        "detector.thresholds",
        Values.List(Values.Number(-0.99, 0.99)).Where(three => three.Length == 3, "three numbers from -0.99 to 0.99"),
        [-0.5, 0.72, -0.39],
        "For \"correlator\" with bit-flip-3: an outer qubit has flipped if one filtered parity is below the first while the "
        + "other is above the second, and the middle one if both are below the third. By default those of Livingston et al.");

    public static readonly Key<double?> Band = Key.Optional(
        "detector.band", Values.Number(0, 0.95), 0.56,
        "For \"correlator\" with bacon-shor-9: it names an error only once all four correlators are this far from 0, since they "
        + "never cross together. By default 0.56.");

    public static readonly Key<double?> PulseSettling = Key.Optional(
        "detector.pulse_settling", Values.Time(0, 1), 2e-6,
        "For a rig that applies corrections: how long the signals take to follow a pulse. The channels that it flips are "
        + "ignored for this long. By default 2 tau_m.");

    public static readonly Key<double> MaxLogicalError = Key.Of(
        "shot.max_logical_error", Values.Number(1e-12, 1), new ShotSettings().MaxLogicalError,
        "For \"bayes\" with a correcting code: terminates a shot that ends with a higher probability than this of a logical "
        + "error.");
}
