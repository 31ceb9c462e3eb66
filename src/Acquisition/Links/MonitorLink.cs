using SyndromeMonitor.Acquisition.Streams;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>What a receive gave.</summary>
internal enum Arrival
{
    Nothing,

    /// <summary>A frame that should hold a MessagePack block.</summary>
    Frame,

    /// <summary>A block that was cut from a stream of bare samples. It is in <see cref="MonitorLink.StreamBlock"/>.</summary>
    StreamBlock,
    Event,
}

/// <summary>The monitor's side of the links: samples in, commands and heartbeats out. For one thread at a time.</summary>
internal sealed class MonitorLink : IDisposable
{
    private readonly EventQueue events = new();
    private readonly IReceivingPort samples;
    private readonly ISendingPort commands;
    private readonly CommandOutbox outbox;
    private readonly StreamFramer? stream;
    private readonly MessageParser messages;

    // A new sender's first frame, which waits until the change of sender has been reported.
    private ReadOnlyMemory<byte>? postponed;
    private long sender;
    private long samplesServicedAtMs, commandsServicedAtMs;
    private long droppedPeers;

    /// <summary>Binds or connects. Nothing is sent, not even a heartbeat, before the first receive.</summary>
    public MonitorLink(LinkSettings settings)
    {
        messages = new MessageParser(settings);
        stream = settings.Framing == LinkFraming.Blocks ? null : new StreamFramer(settings.Framing, settings.Stream);
        (samples, commands) = Ports.OpenForMonitor(settings, events);
        outbox = new CommandOutbox(commands, settings, events);
        Settings = settings with
        {
            Samples = samples.Endpoint ?? settings.Samples,
            Commands = commands.Endpoint ?? settings.Commands,
        };
        if (settings.Pattern == LinkPattern.Sub && settings.Framing == LinkFraming.Raw)
        {
            Report(LinkEventKind.GapsUnseen, FaultCause.None);
        }
    }

    /// <summary>The settings, with the ports that were really bound.</summary>
    public LinkSettings Settings { get; }

    /// <summary>Whether the latest receive found no frame waiting, even if one came later.</summary>
    public bool CaughtUp { get; private set; }

    /// <summary>The block of an <see cref="Arrival.StreamBlock"/>, valid until the next receive.</summary>
    public Block StreamBlock => stream!.Current;

    /// <summary>May cost a system call, so read it some times a second, not for each frame.</summary>
    public LinkCounters Counters => new()
    {
        SenderConnected = samples.Peer.Connected,
        ReceiverConnected = commands.Peer.Connected,
        DroppedPeers = droppedPeers,
        UndeliveredCommands = outbox.Undelivered,
        LostEvents = events.Lost,
        BacklogBytes = samples.BacklogBytes,
    };

    /// <summary>Gives the next frame or block, valid until the next call, or the next event. Also sends the heartbeats.</summary>
    public Arrival Receive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out LinkEvent linkEvent)
    {
        frame = default;
        CaughtUp = false;
        if (TryTakeEvent(out linkEvent))
        {
            return Arrival.Event;
        }

        // Each port is serviced once for each step of the clock.
        long now = LinkClock.NowMs;
        if (now != commandsServicedAtMs)
        {
            commandsServicedAtMs = now;
            outbox.Service(now);
        }

        if (stream is not null)
        {
            if (TryCutBlock(stream, now, timeout))
            {
                return Arrival.StreamBlock;
            }
        }
        else if (TryTakeMessage(now, timeout, out frame) && !IsTagged(frame))
        {
            return Arrival.Frame;
        }

        frame = default;
        return TryTakeEvent(out linkEvent) ? Arrival.Event : Arrival.Nothing;
    }

    /// <summary>Sends a command to the rig whose frame came last, or counts it as undelivered. Never waits.</summary>
    public void Send(in Command command)
    {
        outbox.Send(command);
        if (command.IsVerdict)
        {
            stream?.SawVerdict();
        }
    }

    /// <summary>Gives commands that are still queued up to a second to leave.</summary>
    public void Dispose()
    {
        outbox.Close();
        commands.Dispose();
        samples.Dispose();
    }

    private bool TryTakeEvent(out LinkEvent linkEvent)
    {
        if (!events.TryTake(out linkEvent))
        {
            return false;
        }

        droppedPeers += linkEvent.IsDrop ? 1 : 0;

        // The outbox must learn of a change of peers before the next verdict, even within one step of the clock.
        commandsServicedAtMs = 0;
        return true;
    }

    private bool TryTakeMessage(long now, TimeSpan timeout, out ReadOnlyMemory<byte> frame)
    {
        if (postponed is { } first)
        {
            frame = first;
            postponed = null;
        }
        else if (!TryReceivePayload(now, timeout, out frame))
        {
            return false;
        }

        var from = samples.Peer;
        bool changed = from.Number != sender && sender != 0;
        sender = from.Number;
        if (changed)
        {
            // The old sender's shot gets its verdict first, so that the new rig cannot take that verdict for its own.
            postponed = frame;
            stream?.Reset();
            Report(LinkEventKind.SenderChanged, FaultCause.LinkFault);
            return false;
        }

        outbox.TookFrame(from, frame.Length);
        return true;
    }

    private bool TryReceivePayload(long now, TimeSpan timeout, out ReadOnlyMemory<byte> frame)
    {
        if (now != samplesServicedAtMs)
        {
            samplesServicedAtMs = now;
            samples.KeepSender = outbox.ServesFirstOfTwo;
            samples.Service();
        }

        while (TryReceivePart(timeout, out frame, out bool more))
        {
            var part = messages.IsPlain(more) ? MessagePart.Payload : messages.Parse(ref frame, more, samples.Peer.Number);
            if (part == MessagePart.TooMany)
            {
                stream?.LostMessage();
                Report(LinkEventKind.Multipart, FaultCause.NotAMessage);
            }

            if (part != MessagePart.Topic)
            {
                return part == MessagePart.Payload;
            }
        }

        return false;
    }

    private bool TryReceivePart(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out bool more)
    {
        if (samples.TryReceive(TimeSpan.Zero, out frame, out more))
        {
            return true;
        }

        CaughtUp = true;
        outbox.FoundNoFrame(samples.Peer);
        stream?.FoundNoFrame();
        return timeout > TimeSpan.Zero && events.IsEmpty && samples.TryReceive(timeout, out frame, out more);
    }

    private bool IsTagged(ReadOnlyMemory<byte> frame)
    {
        bool tagged = GnuRadioHeader.TryRead(frame.Span, out _, out _);
        if (tagged)
        {
            Report(LinkEventKind.UnexpectedTags, FaultCause.WrongFraming);
        }

        return tagged;
    }

    // One frame may hold many blocks, and the next frame overwrites it.
    private bool TryCutBlock(StreamFramer framer, long now, TimeSpan timeout)
    {
        if (framer.MoveNext())
        {
            return true;
        }

        if (!TryTakeMessage(now, timeout, out var frame))
        {
            return false;
        }

        if (framer.Add(frame) is { } mismatch)
        {
            Report(mismatch, FaultCause.WrongFraming);
            return false;
        }

        return framer.MoveNext();
    }

    private void Report(LinkEventKind kind, FaultCause cause) =>
        events.Add(new LinkEvent(kind, Settings.Ring is null ? LinkSide.Samples : LinkSide.Ring, samples.Peer.Address, cause));
}
