using System.Diagnostics;

namespace SyndromeMonitor.Emulator;

/// <summary>The rig's own clock, whose nanoseconds are the blocks' <c>sent</c> stamps.</summary>
internal static class RigClock
{
    public const long Millisecond = 1_000_000;
    public const long Second = 1000 * Millisecond;
    private static readonly long Origin = Stopwatch.GetTimestamp();
    private static readonly double NanosecondsPerCount = (double)Second / Stopwatch.Frequency;

    public static long Now => (long)((Stopwatch.GetTimestamp() - Origin) * NanosecondsPerCount);

    public static double Seconds(double nanoseconds) => nanoseconds / Second;

    public static long Nanoseconds(double seconds) => (long)(seconds * Second);
}
