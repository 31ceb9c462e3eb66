using System.Runtime.CompilerServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>
/// The monitor without its I/O: blocks in, commands out. Every shot gets one verdict, and decode only if every tick of it was seen
/// and healthy. It has no clock, allocates only when made, and belongs to one thread.
/// </summary>
public sealed class ShotDecoder
{
    private readonly IDecoderSink sink;
    private readonly ShotStateMachine life;
    private readonly SetupCheck? setup;
    private readonly RecentShots recent = new();
    private readonly BlockReader reader = new();
    private readonly int columns;

    // False until the first shot, and after a block marked last.
    private bool streaming;

    /// <summary>Makes a decoder that waits for its first shot.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public ShotDecoder(MonitorSettings settings, IDecoderSink sink)
        : this(new EvidenceGate(settings, sink), settings)
    {
    }

    /// <summary>Makes one that judges each shot alone, and leaves the rest to its sink.</summary>
    internal ShotDecoder(IShotSink sink, MonitorSettings settings)
    {
        this.sink = sink;
        life = new ShotStateMachine(settings, sink);
        setup = settings.Checks.Warnings ? new SetupCheck(settings, life, sink) : null;
        columns = settings.Input.Columns;
    }

    /// <summary>Whether a shot is open and has no verdict yet.</summary>
    public bool AwaitsVerdict => life.AwaitsVerdict;

    /// <summary>The number of the latest shot.</summary>
    public ulong Shot => life.Number;

    /// <summary>The tick that the latest shot's next block must begin with.</summary>
    public ulong NextTick => life.NextTick;

    /// <summary>What has been seen and decided so far.</summary>
    public DecoderCounters Counters => life.Counters;

    /// <summary>What the shots have shown of the code, unless the sink keeps track of that.</summary>
    internal EvidenceState Evidence => (sink as EvidenceGate)?.State ?? default;

    /// <summary>Gets the detector's values at every step.</summary>
    internal IWaveformSink? WaveformSink
    {
        get => life.Watch.WaveformSink;
        set => life.Watch.WaveformSink = value;
    }

    /// <summary>
    /// Whether the tracer is served to the end of the storage phase, past any verdict, for as long as the samples allow.
    /// </summary>
    internal bool TraceWholeStorage
    {
        get => life.FollowsWholeStorage;
        set => life.FollowsWholeStorage = value;
    }

    /// <summary>Takes one ZeroMQ frame. If it is no block, the open shot is terminated.</summary>
    public void Accept(ReadOnlyMemory<byte> frame)
    {
        var block = reader.Read(frame.Span, out var fault);
        if (fault == FaultCause.None)
        {
            Accept(block);
        }
        else
        {
            RefuseFrame(block, fault);
        }
    }

    /// <summary>Takes one block.</summary>
    public void Accept(in Block block) => Accept(block, block.Phase == ShotPhase.Readout ? 0 : int.MaxValue, fromRig: true);

    /// <summary>Takes a block whose ticks from <paramref name="readoutFrom"/> on belong to the readout phase.</summary>
    internal void Accept(in Block block, int readoutFrom) => Accept(block, readoutFrom, fromRig: false);

    private void Accept(in Block block, int readoutFrom, bool fromRig)
    {
        var (ticks, spare) = Math.DivRem(block.Data.Length, columns * block.Type.Size());
        life.Counters.Blocks++;
        life.Counters.Ticks += ticks;
        life.Sent = block.Sent;
        if (BeginsShot(block))
        {
            life.Fail(TerminateReason.Truncated, FaultCause.NewShot);
            Begin(block.Shot);
        }
        else if (block.Shot != Shot || !AwaitsVerdict)
        {
            life.Counters.LateBlocks++;
        }

        if (block.Shot != Shot)
        {
            return;
        }

        streaming &= !block.Last;
        if (fromRig)
        {
            setup?.SeePlace(block);
        }

        if (block.First != NextTick || block.Lost)
        {
            life.Fail(TerminateReason.Gap, GapIn(block), block.First);
        }
        else if (spare != 0)
        {
            life.Fail(TerminateReason.BadData, FaultCause.PartialTick, block.First);
        }
        else
        {
            var raw = new RawSamples(block.Data, block.Type, block.Layout == SampleLayout.Planar, ticks);
            life.Take(raw, readoutFrom, block);
            setup?.See(block, raw, Math.Min(readoutFrom, ticks));
        }
    }

    /// <summary>Reports a frame or a link that cannot be trusted. The open shot is terminated for bad data.</summary>
    public void Reject(FaultCause cause)
    {
        life.Sent = null;
        Refuse(cause, quietly: false);
    }

    /// <summary>Terminates the open shot from outside: for a stall, an operator, a shutdown or the end of a file.</summary>
    /// <returns>False if no shot awaits a verdict.</returns>
    public bool Interrupt(TerminateReason reason)
    {
        ArgumentOutOfRangeException.ThrowIfEqual((int)reason, (int)TerminateReason.None, nameof(reason));
        if (reason == TerminateReason.Truncated)
        {
            // The next source counts anew. Only a rig that reconnected in mid-shot goes on under an old number.
            setup?.EndShot();
            setup?.Restart();
            recent.Clear();
            if (streaming)
            {
                recent.Add(Shot);
            }
        }

        life.Sent = null;
        return life.Fail(reason, FaultCause.None);
    }

    /// <summary>Asks the rig to read the open shot out now.</summary>
    /// <returns>False if no shot is in its storage phase.</returns>
    public bool RequestReadout()
    {
        life.Sent = null;
        return life.RequestReadout(life.LatestTick);
    }

    internal ChannelLevel Levels(int channel) => life.Watch.Level(channel);

    // An empty first block leaves tick 0 still to come, so the block that brings it begins nothing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool BeginsShot(in Block block)
    {
        bool goesOn = streaming && block.Shot == Shot;
        return block.First == 0 ? !(goesOn && life.IsEmpty) : !goesOn && !recent.Contains(block.Shot);
    }

    private FaultCause GapIn(in Block block) =>
        block.First == NextTick ? FaultCause.Lost
        : block.First < NextTick ? FaultCause.RepeatedTicks
        : NextTick == 0 ? FaultCause.JoinedLate
        : FaultCause.MissingTicks;

    private void Begin(ulong shot)
    {
        streaming = true;
        recent.Add(shot);
        setup?.EndShot();
        life.Begin(shot);
        setup?.BeginShot();
    }

    private void RefuseFrame(in Block block, FaultCause fault)
    {
        bool placed = reader.IsPlaced;
        bool beginsShot = placed && BeginsShot(block);
        life.Sent = placed ? block.Sent : null;
        Refuse(fault, quietly: beginsShot);
        if (beginsShot)
        {
            Begin(block.Shot);
            life.Fail(TerminateReason.BadData, fault, block.First);
        }

        streaming &= !(placed && block.Shot == Shot && block.Last);
    }

    private void Refuse(FaultCause cause, bool quietly)
    {
        life.Counters.RefusedFrames++;
        if (!life.Fail(TerminateReason.BadData, cause) && !quietly)
        {
            sink.Note(new Notice(NoticeKind.StrayFault, Shot, NextTick, Cause: cause));
        }
    }
}
