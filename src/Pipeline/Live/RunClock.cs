using System.Diagnostics;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>
/// Time since the monitor started. The hot thread takes bare timestamps, and other threads turn them into seconds.
/// </summary>
internal sealed class RunClock
{
    private readonly long origin = Timestamp;

    public static long Timestamp => Stopwatch.GetTimestamp();

    public DateTimeOffset Started { get; } = DateTimeOffset.UtcNow;

    public double Now => At(Timestamp);

    /// <summary>A span is a difference of two timestamps.</summary>
    public static long ToSpan(double seconds) => (long)(seconds * Stopwatch.Frequency);

    public static double ToSeconds(long span) => (double)span / Stopwatch.Frequency;

    public double At(long timestamp) => ToSeconds(timestamp - origin);

    public long Nanoseconds(long timestamp) => (long)(At(timestamp) * 1e9);
}
