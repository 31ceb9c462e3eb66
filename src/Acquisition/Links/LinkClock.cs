using System.Diagnostics;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>The clock of the links' timeouts. It is read for every frame, and is true to a few milliseconds.</summary>
internal static class LinkClock
{
    // Linux's coarse clock is the cheaper one, and moves every 4 ms or so. That of Windows moves only every 15.6 ms.
    public static long NowMs =>
        OperatingSystem.IsLinux() ? Environment.TickCount64 : Stopwatch.GetTimestamp() / (Stopwatch.Frequency / 1000);
}
