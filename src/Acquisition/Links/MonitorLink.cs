using System.Text;
using SyndromeMonitor.Acquisition.Links.Ring;
using SyndromeMonitor.Acquisition.Streams;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>What a receive gave.</summary>
internal enum Arrival
{
    Nothing,
    Frame,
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
    private readonly bool subscribes;
    private readonly byte[] topic;
    private ReadOnlyMemory<byte>? postponed;
    private long sender;
    private long samplesTendedAtMs, commandsTendedAtMs;
    private long partsFrom;
    private int partsSeen;
    private long droppedPeers;

    /// <summary>Binds or connects. Nothing is sent, not even a heartbeat, before the first receive.</summary>
    public MonitorLink(LinkSettings settings)
    {
        subscribes = settings.Pattern == LinkPattern.Sub;
        topic = subscribes ? Encoding.UTF8.GetBytes(settings.Topic) : [];
        stream = settings.Framing == LinkFraming.Blocks ? null : new StreamFramer(settings.Framing, settings.Stream);
        (samples, commands) = settings.Ring is { } path ? MonitorRing.Open(path, settings.Wait, events) : OpenSockets(settings);
        outbox = new CommandOutbox(commands, settings.Ring is null ? LinkSide.Commands : LinkSide.Ring, events);
        Settings = settings with
        {
            Samples = samples.Endpoint ?? settings.Samples,
            Commands = commands.Endpoint ?? settings.Commands,
        };
        if (subscribes && settings.Framing == LinkFraming.Raw)
        {
            Report(LinkEventKind.GapsUnseen, FaultCause.None);
        }
    }

    /// <summary>The settings, with the ports that were really bound.</summary>
    public LinkSettings Settings { get; }

    /// <summary>Whether the latest receive found no frame waiting, even if one came later.</summary>
    public bool CaughtUp { get; private set; }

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

    /// <summary>Gives the next frame, valid until the next call, or the next event. Also sends the heartbeats.</summary>
    public Arrival Receive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out LinkEvent happened)
    {
        frame = default;
        CaughtUp = false;
        if (TryTakeEvent(out happened))
        {
            return Arrival.Event;
        }

        // This clock is cheap, and moves only every few milliseconds.
        long now = Environment.TickCount64;
        if (now != commandsTendedAtMs)
        {
            commandsTendedAtMs = now;
            outbox.Tend(now);
        }

        if ((stream?.TryNext(out frame) ?? false) || (TryTakeMessage(now, timeout, out frame) && IsBlock(ref frame)))
        {
            return Arrival.Frame;
        }

        frame = default;
        return TryTakeEvent(out happened) ? Arrival.Event : Arrival.Nothing;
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

    private (IReceivingPort, ISendingPort) OpenSockets(LinkSettings settings) => PortOptions.Open(
        new PortOptions(subscribes ? PortType.Sub : PortType.Pull, settings.Samples, LinkSide.Samples, settings, events),
        new PortOptions(PortType.Push, settings.Commands, LinkSide.Commands, settings, events));

    private bool TryTakeEvent(out LinkEvent happened)
    {
        bool taken = events.TryTake(out happened);
        droppedPeers += taken && happened.IsDrop ? 1 : 0;
        return taken;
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
        if (now != samplesTendedAtMs)
        {
            samplesTendedAtMs = now;
            samples.KeepSender = outbox.ServesFirstOfTwo;
            samples.Tend();
        }

        while (TryReceivePart(timeout, out frame, out bool more))
        {
            bool isWhole = !more && partsSeen == 0 && !subscribes;
            bool isPayload = isWhole || IsPayload(ref frame, more);
            if (partsSeen != 1 || !subscribes)
            {
                return isPayload;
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
        return timeout > TimeSpan.Zero && events.IsEmpty && samples.TryReceive(timeout, out frame, out more);
    }

    private bool IsBlock(ref ReadOnlyMemory<byte> frame)
    {
        var mismatch = stream is not null ? stream.Add(frame)
            : GnuRadioHeader.TryRead(frame.Span, out _, out _) ? LinkEventKind.UnexpectedTags
            : null;
        if (mismatch is { } kind)
        {
            Report(kind, FaultCause.WrongFraming);
            return false;
        }

        return stream?.TryNext(out frame) ?? true;
    }

    // A message is one frame. A PUB may put its topic before it, as a frame of its own or as a prefix.
    private bool IsPayload(ref ReadOnlyMemory<byte> frame, bool more)
    {
        int index = partsFrom == samples.Peer.Number ? partsSeen : 0;
        int lastAllowed = subscribes ? 1 : 0;
        partsFrom = samples.Peer.Number;
        partsSeen = more ? Math.Min(index + 1, lastAllowed + 1) : 0;
        if (more && index == lastAllowed)
        {
            stream?.LostMessage();
            Report(LinkEventKind.Multipart, FaultCause.NotAMessage);
        }

        if (index == 0 && !more && frame.Span.StartsWith(topic))
        {
            frame = frame[topic.Length..];
        }

        return !more && index <= lastAllowed;
    }

    private void Report(LinkEventKind kind, FaultCause cause) =>
        events.Add(new LinkEvent(kind, Settings.Ring is null ? LinkSide.Samples : LinkSide.Ring, samples.Peer.Address, cause));
}
