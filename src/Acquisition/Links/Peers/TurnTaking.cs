namespace SyndromeMonitor.Acquisition.Links.Peers;

/// <summary>
/// Decides which one connection a port serves, and reports peers that join, wait and leave. Both engines tell it what they see
/// on their sockets, and carry out what it decides.
/// </summary>
/// <remarks>
/// A sender keeps the turn until it leaves, or is silent for the turn timeout while another waits.
/// A receiver keeps it until it leaves, or fails to answer pings while another waits.
/// </remarks>
internal sealed class TurnTaking<T>(PortOptions options)
    where T : PeerConnection
{
    // A restarting rig may overlap with itself, so a shorter wait is no fault.
    private const int OverlapMs = 250;

    private readonly long turnTimeoutMs = (long)(1000 * Math.Min(options.Settings.StallTimeout, options.Settings.PeerTimeout));
    private long? lastFrameAtMs;

    /// <summary>The connection that has the turn.</summary>
    public T? Current { get; private set; }

    /// <summary>The peer that has the turn, or had it last.</summary>
    public Peer Peer { get; private set; }

    /// <inheritdoc cref="IReceivingPort.KeepSender"/>
    public bool KeepSender { get; set; }

    /// <summary>Whether a waiting peer may have the turn. The engine must have no unread frame of the current one.</summary>
    public bool IsFree(long nowMs) => Current is null || (options.Receives && IsSenderIdle(nowMs));

    /// <param name="next">Who gets the turn.</param>
    /// <param name="followsAnother">Whether another peer came before it and is still connected.</param>
    public void Give(T next, bool followsAnother)
    {
        Current = next;
        Peer = next.Peer with { CameSecond = followsAnother || next.Reported == LinkEventKind.SecondPeer };
        lastFrameAtMs = null;
        next.WaitingSinceMs = null;
        ReportOnce(next, LinkEventKind.Joined);
    }

    /// <summary>Notes that the current sender is not silent.</summary>
    public void TookFrame(long nowMs) => lastFrameAtMs = nowMs;

    /// <summary>Whether it has waited for longer than a restarting rig would.</summary>
    public bool IsSecondPeer(T waiting, long nowMs) => Current != waiting && nowMs - waiting.WaitingSinceMs > OverlapMs;

    /// <summary>Notes a peer that wants the turn and cannot have it, and reports it if that lasts.</summary>
    public void KeepWaiting(T waiting, long nowMs)
    {
        waiting.WaitingSinceMs ??= nowMs;
        if (IsSecondPeer(waiting, nowMs))
        {
            ReportOnce(waiting, LinkEventKind.SecondPeer);
        }
    }

    /// <summary>
    /// Whether a peer that leaves pings unanswered must be dropped. It may only be suspended, or have a full queue, so it is
    /// merely reported unless another has or wants the turn.
    /// </summary>
    public bool MustDropSilent(T silent, bool anotherWaits)
    {
        if (silent != Current || anotherWaits)
        {
            return true;
        }

        ReportOnce(silent, LinkEventKind.NotReading);
        return false;
    }

    /// <summary>Reports why a connection ended, and frees the turn if it had it. Its frames must all have been taken.</summary>
    public void Remove(T ended)
    {
        // A port scan or a health check that connects and goes is not worth a log line.
        if (ended.End != LinkEventKind.Left || ended.Reported is not null)
        {
            options.Report(ended.End!.Value, ended.Peer.Address, wasSending: ended == Current && options.Receives);
        }

        if (ended == Current)
        {
            Current = null;
            Peer = Peer with { Connected = false };
        }
    }

    private bool IsSenderIdle(long nowMs) => lastFrameAtMs is not { } last || (!KeepSender && nowMs - last > turnTimeoutMs);

    private void ReportOnce(T connection, LinkEventKind kind)
    {
        if (connection.Reported != kind)
        {
            connection.Reported = kind;
            options.Report(kind, connection.Peer.Address);
        }
    }
}
