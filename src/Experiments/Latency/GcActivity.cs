using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>What a process's garbage collector did during a trial.</summary>
internal sealed record GcActivity(int Collections, double Paused, long AllocatedBytes, long? HotAllocatedBytes)
{
    public static GcActivity OfThisProcess =>
        new(GC.CollectionCount(0), GC.GetTotalPauseDuration().TotalSeconds, GC.GetTotalAllocatedBytes(precise: true), null);

    public static GcActivity Of(RuntimeStatus monitor) =>
        new(monitor.Collections, monitor.Paused, monitor.AllocatedBytes, monitor.HotAllocatedBytes);

    public GcActivity Since(GcActivity earlier) => new(
        Collections - earlier.Collections, Paused - earlier.Paused, AllocatedBytes - earlier.AllocatedBytes,
        HotAllocatedBytes - earlier.HotAllocatedBytes);
}
