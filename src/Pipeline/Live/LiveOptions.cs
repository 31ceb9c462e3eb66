using Serilog;
using Serilog.Core;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Pipeline.Startup;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>What a live monitor decides by, listens on and writes to.</summary>
internal sealed record LiveOptions
{
    public required MonitorSettings Monitor { get; init; }

    public required LinkSettings Link { get; init; }

    /// <summary>Called on a thread of its own, so it may be slow.</summary>
    public ILogger Log { get; init; } = Logger.None;

    public RecordingOptions? Recording { get; init; }

    /// <summary>Opens the stream for verdicts, once the sockets are open.</summary>
    public Func<Stream>? OpenVerdicts { get; init; }

    public VerdictForm VerdictForm { get; init; }

    /// <summary>The same for the <c>correct</c> commands.</summary>
    public Func<Stream>? OpenCorrections { get; init; }

    public VerdictForm CorrectionForm { get; init; }

    /// <summary>The seconds for which the monitor may stay behind the rig before that is a fault.</summary>
    public double BacklogLimit { get; init; } = 0.25;

    public HostTuning Tuning { get; init; } = new();
}
