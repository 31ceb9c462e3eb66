using System.Text;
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
    private readonly bool subscribes;
    private readonly byte[] topic;
    private ReadOnlyMemory<byte>? postponed;
    private long sender;
    private int partsSeen;
    private long droppedPeers;

    /// <summary>Binds or connects. Nothing is sent, not even a heartbeat, before the first receive.</summary>
    public MonitorLink(LinkSettings settings)
    {
        subscribes = settings.Pattern == LinkPattern.Sub;
        topic = subscribes ? Encoding.UTF8.GetBytes(settings.Topic) : [];
        (samples, commands) = PortOptions.Open(
            new PortOptions(subscribes ? PortType.Sub : PortType.Pull, settings.Samples, LinkSide.Samples, settings, events),
            new PortOptions(PortType.Push, settings.Commands, LinkSide.Commands, settings, events));
        outbox = new CommandOutbox(commands, events);
        Settings = settings with { Samples = samples.Endpoint, Commands = commands.Endpoint };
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
        while (!TryTakeEvent(out happened))
        {
            if (postponed is { } first)
            {
                (frame, postponed, sender) = (first, null, samples.Peer.Number);
                outbox.TookFrame(samples.Peer, frame.Length);
                return Arrival.Frame;
            }

            outbox.Tend();
            samples.KeepSender = commands.Contested;
            if (!samples.TryReceive(timeout, out frame, out bool more))
            {
                outbox.FoundNoFrame(samples.Peer);
                return TryTakeEvent(out happened) ? Arrival.Event : Arrival.Nothing;
            }

            if (!IsPayload(ref frame, more))
            {
                continue;
            }

            if (samples.Peer.Number == sender)
            {
                outbox.TookFrame(samples.Peer, frame.Length);
                return Arrival.Frame;
            }

            // The old sender's shot gets its verdict first, so that the new rig cannot take that verdict for its own.
            (postponed, frame) = (frame, default);
            if (sender != 0)
            {
                Report(LinkEventKind.SenderChanged, FaultCause.LinkFault);
            }
        }

        return Arrival.Event;
    }

    /// <summary>Sends a command to the rig whose frame came last, or counts it as undelivered. Never waits.</summary>
    public void Send(in Command command) => outbox.Send(command);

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

    // A message is one frame. A PUB may put its topic before it, as a frame of its own or as a prefix.
    private bool IsPayload(ref ReadOnlyMemory<byte> frame, bool more)
    {
        int index = partsSeen, lastAllowed = subscribes ? 1 : 0;
        partsSeen = more ? Math.Min(index + 1, lastAllowed + 1) : 0;
        if (more && index == lastAllowed)
        {
            Report(LinkEventKind.Multipart, FaultCause.NotAMessage);
        }

        if (index == 0 && !more && frame.Span.StartsWith(topic))
        {
            frame = frame[topic.Length..];
        }

        return !more && index <= lastAllowed;
    }

    private void Report(LinkEventKind kind, FaultCause cause) => events.Add(new LinkEvent(kind, LinkSide.Samples, samples.Peer.Address, cause));
}
