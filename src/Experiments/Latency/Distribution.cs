using HdrHistogram;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>Times in seconds, kept to three digits.</summary>
internal sealed class Distribution
{
    private readonly LongHistogram nanoseconds = new(3600 * RigClock.Second, numberOfSignificantValueDigits: 3);

    /// <summary>The percentiles that are reported. 100 is the maximum.</summary>
    public static IReadOnlyList<double> Percentiles { get; } = [50, 90, 99, 99.9, 99.99, 100];

    public long Count => nanoseconds.TotalCount;

    /// <summary>NaN without a value.</summary>
    public double this[double percent] => Count == 0 ? double.NaN : RigClock.Seconds(nanoseconds.GetValueAtPercentile(percent));

    public static string Name(double percent) => percent == 100 ? "max" : FormattableString.Invariant($"p{percent}");

    /// <summary>Whether there are enough values for this percentile to be anything but the maximum.</summary>
    public bool Resolves(double percent) => Count > 0 && (percent == 100 || Count * (100 - percent) > 99.999);

    public void Add(long valueNanoseconds) =>
        nanoseconds.RecordValue(Math.Clamp(valueNanoseconds, 0, nanoseconds.HighestTrackableValue));
}
