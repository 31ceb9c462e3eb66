using System.Text;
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
    private readonly IPort samples;
    private readonly IPort commands;
    private readonly CommandOutbox outbox;
    private readonly StreamFramer? stream;
    private readonly bool subscribes;
    private readonly byte[] topic;
    private ReadOnlyMemory<byte>? postponed;
    private long sender;
    private long partsFrom;
    private int partsSeen;
    private long droppedPeers;

    /// <summary>Binds or connects. Nothing is sent, not even a heartbeat, before the first receive.</summary>
    public MonitorLink(LinkSettings settings)
    {
        subscribes = settings.Pattern == LinkPattern.Sub;
        topic = subscribes ? Encoding.UTF8.GetBytes(settings.Topic) : [];
        stream = settings.Framing == LinkFraming.Blocks ? null : new StreamFramer(settings.Framing, settings.Stream);
        (samples, commands) = PortOptions.Open(
            new PortOptions(subscribes ? PortType.Sub : PortType.Pull, settings.Samples, LinkSide.Samples, settings, events),
            new PortOptions(PortType.Push, settings.Commands, LinkSide.Commands, settings, events));
        outbox = new CommandOutbox(commands, events);
        Settings = settings with { Samples = samples.Endpoint, Commands = commands.Endpoint };
        if (subscribes && settings.Framing == LinkFraming.Raw)
        {
            Report(LinkEventKind.GapsUnseen, FaultCause.None);
        }
    }

    /// <summary>The settings, with the ports that were really bound.</summary>
    public LinkSettings Settings { get; }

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
        if (TryTakeEvent(out happened))
        {
            return Arrival.Event;
        }

        outbox.Tend();
        if ((stream?.TryNext(out frame) ?? false) || (TryTakeMessage(timeout, out frame) && IsBlock(ref frame)))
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

    private bool TryTakeEvent(out LinkEvent happened)
    {
        bool taken = events.TryTake(out happened);
        droppedPeers += taken && happened.IsDrop ? 1 : 0;
        return taken;
    }

    private bool TryTakeMessage(TimeSpan timeout, out ReadOnlyMemory<byte> frame)
    {
        if (postponed is { } first)
        {
            (frame, postponed) = (first, null);
        }
        else if (!TryReceivePayload(timeout, out frame))
        {
            return false;
        }
        else if (samples.Peer.Number != sender && sender != 0)
        {
            // The old sender's shot gets its verdict first, so that the new rig cannot take that verdict for its own.
            (postponed, sender) = (frame, samples.Peer.Number);
            stream?.Reset();
            Report(LinkEventKind.SenderChanged, FaultCause.LinkFault);
            return false;
        }

        sender = samples.Peer.Number;
        outbox.TookFrame(samples.Peer, frame.Length);
        return true;
    }

    private bool TryReceivePayload(TimeSpan timeout, out ReadOnlyMemory<byte> frame)
    {
        samples.KeepSender = outbox.ServesFirstOfTwo;
        while (samples.TryReceive(timeout, out frame, out bool more))
        {
            bool isPayload = IsPayload(ref frame, more);
            if (partsSeen != 1 || !subscribes)
            {
                return isPayload;
            }
        }

        outbox.FoundNoFrame(samples.Peer);
        return false;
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
        int index = partsFrom == samples.Peer.Number ? partsSeen : 0, lastAllowed = subscribes ? 1 : 0;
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
        events.Add(new LinkEvent(kind, LinkSide.Samples, samples.Peer.Address, cause));
}
