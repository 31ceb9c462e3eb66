using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class HealthKeys
{
    public static readonly Section Section = new(
        "health", 50,
        "The limits of a healthy signal. Beyond one, the shot is terminated as bad-data. A limit of 0 turns its check off.");

    private static readonly HealthSettings Defaults = new();

    public static readonly Key<bool> Enabled = Key.Of(
        "health.enabled", Values.Flag, Defaults.Enabled,
        "false turns off every check here and under [evidence]. NaN and infinity terminate a shot even then.");

    public static readonly Key<double> MaxSample = Key.Of(
        "health.max_sample", OffOrFromOne, Defaults.MaxSample,
        "The largest sample, in standard deviations of the expected noise.");

    public static readonly Key<double> MinNoise = Key.Of(
        "health.min_noise", Values.Number(0, 1), Defaults.MinNoise,
        "The least noise, as a fraction of the expected standard deviation. A quieter channel counts as dead.");

    public static readonly Key<double> MaxNoise = Key.Of(
        "health.max_noise", OffOrFromOne, Defaults.MaxNoise,
        "The most noise, as a multiple of the expected standard deviation.");

    public static readonly Key<double> MaxClipped = Key.Of(
        "health.max_clipped", Values.Number(0, 1), Defaults.MaxClipped,
        "The fraction of samples that may be at the ends of the digitizer's range.");

    public static readonly Key<double> MaxOffset = Key.Of(
        "health.max_offset", OffOrFromOne, Defaults.MaxOffset,
        "How far a channel's mean may lie outside -1 to +1, in standard errors.");

    public static readonly Key<double> MaxCorrelation = Key.Of(
        "health.max_correlation", OffOrFromOne, Defaults.MaxCorrelation,
        "How far a correlator may rise above its mean, in its own standard deviations. For a correcting code it is each "
        + "channel's correlation with its own past.");

    public static HealthSettings Health(this Config config) => new()
    {
        Enabled = config.Get(Enabled),
        MaxSample = config.Get(MaxSample),
        MinNoise = config.Get(MinNoise),
        MaxNoise = config.Get(MaxNoise),
        MaxClipped = config.Get(MaxClipped),
        MaxOffset = config.Get(MaxOffset),
        MaxCorrelation = config.Get(MaxCorrelation),
    };

    private static ValueKind<double> OffOrFromOne =>
        Values.AnyNumber.Where(value => value == 0 || (value >= 1 && value <= 1e6), "0, or a number from 1 to 1000000");
}
