using System.Buffers;
using SyndromeMonitor.Acquisition.Links.Peers;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>
/// Sends heartbeats, and commands to the rig that they are meant for. One that cannot go now waits until its timeout.
/// A shot that has lost a <c>correct</c> on the way is terminated in place of its decode.
/// </summary>
internal sealed class CommandOutbox(ISendingPort port, LinkSettings settings, EventQueue events)
{
    private const int Capacity = 4096;
    private const int HeartbeatMs = 100;
    private const int ReportEveryMs = 1000;

    private readonly LinkSide side = settings.Ring is null ? LinkSide.Commands : LinkSide.Ring;
    private readonly long maxWaitMs = (long)(1000 * settings.CommandTimeout);
    private readonly Queue<(Command Command, long MadeAtMs)> waiting = new(Capacity);
    private readonly ArrayBufferWriter<byte> encoded = new(1024);
    private readonly RigPairing pairing = new();
    private readonly CorrectionAudit audit = new();
    private long receiver;
    private long heartbeatDueMs;
    private long reportDueMs;

    public long Undelivered { get; private set; }

    /// <summary>Whether there are two rigs, and the latest samples came from the one that has the commands.</summary>
    public bool ServesFirstOfTwo => port.HasWaitingPeer && !pairing.IsOtherRigs(port.Peer);

    public void Send(in Command command)
    {
        if (waiting.Count == 0 && TryDeliver(command))
        {
            return;
        }

        Flush();
        if (waiting.Count == Capacity)
        {
            DiscardOldest();
        }

        waiting.Enqueue((command, LinkClock.NowMs));
    }

    public void TookFrame(in Peer sender, int bytes)
    {
        if (pairing.IsNew(sender))
        {
            // The receiver may be a dead rig's, and must not get the new sender's commands.
            DiscardAll();
            port.Service(atOnce: true);
            Service(LinkClock.NowMs);
        }

        pairing.TookFrame(sender, port.Peer, bytes);
    }

    public void FoundNoFrame(in Peer sender) => pairing.FoundNoFrame(sender, port.Peer);

    public void Service(long now)
    {
        port.Service();
        if (port.Peer.Number != receiver)
        {
            receiver = port.Peer.Number;
            heartbeatDueMs = now;
            if (pairing.SawReceiver(port.Peer))
            {
                DiscardAll();
            }
        }

        if (port.HasWaitingPeer)
        {
            pairing.SawSecondReceiver(port.Peer, now);
        }

        while (waiting.TryPeek(out var oldest) && now - oldest.MadeAtMs > maxWaitMs)
        {
            DiscardOldest();
        }

        // A heartbeat goes now or never, so none wait for an absent rig.
        if (now >= heartbeatDueMs && port.Peer.Connected && TryWrite(new Command { Kind = CommandKind.Heartbeat }))
        {
            heartbeatDueMs = now - heartbeatDueMs < HeartbeatMs ? heartbeatDueMs + HeartbeatMs : now + HeartbeatMs;
        }

        Flush();
    }

    public void Close()
    {
        Flush();
        DiscardAll();
    }

    private void Flush()
    {
        while (waiting.TryPeek(out var oldest) && TryDeliver(oldest.Command))
        {
            waiting.Dequeue();
        }
    }

    private bool TryDeliver(in Command command)
    {
        var to = port.Peer;
        if (!pairing.Matches(to))
        {
            return false;
        }

        bool left = audit.Forbids(command, to.Number) ? TryTerminateInstead(command) : TryWrite(command);
        if (left)
        {
            audit.SawLeave(command, to.Number);
        }

        return left;
    }

    private bool TryTerminateInstead(in Command decode)
    {
        if (!TryWrite(CorrectionAudit.Substitute(decode)))
        {
            return false;
        }

        Undelivered++;
        events.Add(new LinkEvent(LinkEventKind.CorrectionLost, side, port.Peer.Address) { Shot = decode.Shot });
        return true;
    }

    private bool TryWrite(in Command command)
    {
        encoded.ResetWrittenCount();
        CommandCodec.Write(command, encoded);
        return port.TrySend(encoded.WrittenSpan, TimeSpan.Zero);
    }

    private void DiscardAll()
    {
        while (waiting.Count > 0)
        {
            DiscardOldest();
        }
    }

    private void DiscardOldest()
    {
        audit.SawLeave(waiting.Dequeue().Command, to: null);
        Undelivered++;
        long now = LinkClock.NowMs;
        if (now >= reportDueMs)
        {
            reportDueMs = now + ReportEveryMs;
            var kind = pairing.Matches(port.Peer) ? LinkEventKind.NotReading : LinkEventKind.NoReceiver;
            events.Add(new LinkEvent(kind, side, port.Peer.Address));
        }
    }
}
