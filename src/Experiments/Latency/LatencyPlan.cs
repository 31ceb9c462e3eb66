using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>What is to be measured. Times are in seconds.</summary>
internal sealed record LatencyPlan(RigSettings Rig, MonitorSettings Monitor, LinkSettings Link)
{
    public const int QuietStretches = 10;

    /// <summary>The length of the steady trial. The others take their lengths from it.</summary>
    public double Duration { get; init; } = 10;

    /// <summary>The length of each quiet stretch.</summary>
    public double Stretch { get; init; } = 0.5;

    /// <summary>The block sizes to try, in ticks.</summary>
    public IReadOnlyList<int> Blocks { get; init; } = [];

    /// <summary>Ticks per second.</summary>
    public double Rate => 1 / Monitor.Input.SamplePeriod;
}
