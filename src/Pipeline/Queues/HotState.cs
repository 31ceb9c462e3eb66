using System.Runtime.CompilerServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Pipeline.Queues;

/// <summary>The hot thread's counters. Times are <see cref="Live.RunClock"/> timestamps and spans.</summary>
internal struct HotState
{
    public DecoderCounters Decoder;
    public EvidenceState Evidence;
    public LinkCounters Link;
    public CorrectionCounts Corrections;
    public ChannelLevels Levels;
    public ulong? OpenShot;
    public long Frames, Bytes, LostReports, AllocatedBytes;

    /// <summary>When the latest frame was finished.</summary>
    public long LastFrame;

    /// <summary>The time spent on frames.</summary>
    public long Busy;

    /// <summary>How long the loop has been behind the rig, and the longest that it ever was.</summary>
    public long Backlog, MaxBacklog;

    /// <summary>Room for the channels of the largest code.</summary>
    [InlineArray(12)]
    public struct ChannelLevels
    {
        private ChannelLevel first;
    }
}
