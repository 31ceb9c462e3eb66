namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// The rules for the connections of one NetMQ socket. This one serves many peers at once, as events and control do: it drops
/// those that are not allowed, that never finish their handshake, or that send without end.
/// </summary>
internal class ConnectionRules(LinkSettings settings, bool binds)
{
    // NetMQ holds all frames of a message until its last, however many they are. No request or subscription comes near this.
    private const int MaxUnansweredBytes = 256 << 10;
    private volatile bool changed;
    private bool used;

    /// <summary>Set when the port has something to decide.</summary>
    public bool Changed
    {
        get => changed;
        set => changed = value;
    }

    /// <summary>Oldest first.</summary>
    public List<GuardedSocket> Sockets { get; } = [];

    /// <summary>Whether NetMQ has closed all that it opened. It takes up a listener only some time after the bind.</summary>
    public bool AllClosed => Sockets.Count == 0 && (used || !binds);

    public virtual void Add(GuardedSocket socket)
    {
        used = true;
        Sockets.Add(socket);
        if (binds && socket.Remote is { } remote && !settings.Allows(remote.Address))
        {
            socket.Drop(LinkEventKind.NotAllowed);
        }
        else if (socket.IsOpen && Sockets.Count(other => other.IsOpen) > PortOptions.MaxConnections)
        {
            Sockets.First(other => other.IsOpen && !other.IsReady).Drop(LinkEventKind.TooManyPeers);
        }
    }

    public virtual void Remove(GuardedSocket socket) => Sockets.Remove(socket);

    /// <summary>Whether bytes that came, or a new connection, must wait.</summary>
    public virtual bool HoldsBack(GuardedSocket socket) => binds && socket.BytesUnanswered > MaxUnansweredBytes;

    /// <summary>Called for each open socket some tens of times a second.</summary>
    public virtual void Check(GuardedSocket socket, long nowMs)
    {
        if (socket.IsHeld)
        {
            socket.Drop(LinkEventKind.TooLarge);
        }
        else if (socket.IsOpen && !socket.IsReady && nowMs - socket.HeardAtMs > settings.PeerTimeout * 1000)
        {
            socket.Drop(LinkEventKind.Silent);
        }
    }
}
