namespace SyndromeMonitor.Acquisition.Links.Peers;

/// <summary>
/// Decides whether the receiver of commands is the rig that sent the latest samples. The ring knows, but nothing on a socket
/// says so, and a restarted rig counts its shots from 0 again, so a dead rig's backlog or open shot would pass for its own. Two
/// connections are taken to be one rig's if they were alive together.
/// </summary>
internal sealed class RigPairing
{
    // A rig's two sockets connect within this time of each other, and a dead rig's connection shows its end within it.
    private const int SettlingMs = 250;

    // A second rig's command socket is known to be waiting within this time of its sample socket's arrival.
    private const int SecondReceiverShowsMs = 3 * SettlingMs;

    // More than every queue between a rig and the monitor holds, so it cannot all be left over from a dead one.
    private const long MaxLeftoverBytes = 64 << 20;

    private Peer sender;

    // The number of the receiver that is known to be the sender's, or 0.
    private long paired;

    // A receiver that came later than the sender, and what the sender has sent since.
    private long candidate;
    private long bytesSinceCandidate;

    // Since when the sender has looked alive beside a receiver that is not yet known to be its own.
    private (long Sender, long Receiver, long SinceMs) together;

    // When a second receiver was last seen waiting, and behind whom.
    private (long Receiver, long AtMs) secondReceiver;

    // When a sender that had sent nothing yet was last seen connected.
    private (long Sender, long AtMs) yetToSend;

    // The sender that is known not to be a second rig.
    private long firstSender;
    private bool mayBeSecondRig;

    // When the last two receivers connected.
    private long latestJoinedAtMs = long.MinValue / 2;
    private long formerJoinedAtMs;

    public bool IsNew(in Peer from) => from.Number != sender.Number;

    /// <summary>Whether this receiver may have the commands that the latest samples caused.</summary>
    public bool Matches(in Peer receiver)
    {
        if (receiver.NamesRig)
        {
            return receiver.Connected && receiver.Number == sender.Number;
        }

        bool matches = receiver.Connected && !IsOtherRigs(receiver)
            && (receiver.Number == paired || TryPairByJoinTime(receiver));
        if (matches && mayBeSecondRig)
        {
            firstSender = sender.Number;
            mayBeSecondRig = false;
        }

        return matches;
    }

    /// <summary>Whether the sender may be a second rig, whose verdicts are not for this receiver.</summary>
    public bool IsOtherRigs(in Peer receiver) =>
        mayBeSecondRig && (LinkClock.NowMs - sender.JoinedAtMs < SecondReceiverShowsMs
            || (secondReceiver.Receiver == receiver.Number && sender.JoinedAtMs <= secondReceiver.AtMs));

    /// <summary>Notes that a second receiver is waiting behind this one, so there are two rigs.</summary>
    public void SawSecondReceiver(in Peer receiver, long nowMs) => secondReceiver = (receiver.Number, nowMs);

    /// <summary>Notes a new receiver. True if the sender is paired with another.</summary>
    public bool SawReceiver(in Peer receiver)
    {
        formerJoinedAtMs = latestJoinedAtMs;
        latestJoinedAtMs = receiver.JoinedAtMs;
        return paired != 0 && paired != receiver.Number;
    }

    public void TookFrame(in Peer from, in Peer receiver, int bytes)
    {
        if (IsNew(from))
        {
            sender = from;
            paired = 0;
            firstSender = from.CameSecond ? firstSender : from.Number;
            mayBeSecondRig = from.Number != firstSender;
        }

        if (receiver.Connected && receiver.Number != paired && !TryPairByJoinTime(receiver))
        {
            bytesSinceCandidate = (candidate == receiver.Number ? bytesSinceCandidate : 0) + bytes;
            candidate = receiver.Number;
            paired = bytesSinceCandidate > MaxLeftoverBytes ? candidate : paired;
        }
    }

    public void FoundNoFrame(in Peer from, in Peer receiver)
    {
        if (from.Connected && IsNew(from) && !from.CameSecond)
        {
            yetToSend = (from.Number, LinkClock.NowMs);
            firstSender = from.Number;
        }

        if (paired == receiver.Number || !receiver.Connected || !from.Connected || IsNew(from))
        {
            return;
        }

        // A half-open connection looks alive too, so a change of receiver also takes a frame since that receiver came.
        bool looksAlive = paired == 0 || candidate == receiver.Number;
        if (looksAlive && MsTogether(receiver) > SettlingMs)
        {
            paired = receiver.Number;
        }
    }

    // Not from the receiver's arrival: a dead rig's end comes only after its backlog, however late that is read.
    private long MsTogether(in Peer receiver)
    {
        long now = LinkClock.NowMs;
        if (together.Sender != sender.Number || together.Receiver != receiver.Number)
        {
            together = (sender.Number, receiver.Number, now);
        }

        return now - together.SinceMs;
    }

    private bool TryPairByJoinTime(in Peer receiver)
    {
        // After a very quick restart two receivers came soon after the sender, and its own is the nearer.
        long slackMs = Math.Min(SettlingMs, Math.Abs(sender.JoinedAtMs - formerJoinedAtMs));

        // A sender that had sent nothing yet was alive, however long before its command socket it connected.
        long aliveAtMs = yetToSend.Sender == sender.Number ? yetToSend.AtMs : sender.JoinedAtMs;
        if (paired == 0 && receiver.JoinedAtMs <= aliveAtMs + slackMs)
        {
            paired = receiver.Number;
        }

        return paired == receiver.Number;
    }
}
