namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// The rules for the connections of one NetMQ socket. This one serves many peers at once, as events and control do: it drops
/// those that are not allowed, that never finish their handshake, or that send without end.
/// </summary>
internal class Gate(LinkSettings settings, bool binds)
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
    public List<WatchedSocket> Sockets { get; } = [];

    /// <summary>Whether NetMQ has closed all that it opened. It takes up a listener only some time after the bind.</summary>
    public bool IsDeserted => Sockets.Count == 0 && (used || !binds);

    public virtual void Add(WatchedSocket socket)
    {
        used = true;
        Sockets.Add(socket);
        if (binds && socket.Remote is { } remote && !settings.Allows(remote.Address))
        {
            socket.Cut(LinkEventKind.NotAllowed);
        }
        else if (socket.IsOpen && Sockets.Count(other => other.IsOpen) > PortOptions.MaxConnections)
        {
            Sockets.First(other => other.IsOpen && !other.IsReady).Cut(LinkEventKind.TooManyPeers);
        }
    }

    public virtual void Remove(WatchedSocket socket) => Sockets.Remove(socket);

    /// <summary>Whether bytes that came, or a new connection, must wait.</summary>
    public virtual bool HoldsBack(WatchedSocket socket) => binds && socket.BytesUnanswered > MaxUnansweredBytes;

    /// <summary>Called for each open socket some tens of times a second.</summary>
    public virtual void Sweep(WatchedSocket socket, long nowMs)
    {
        if (socket.IsHeld)
        {
            socket.Cut(LinkEventKind.TooLarge);
        }
        else if (socket.IsOpen && !socket.IsReady && nowMs - socket.HeardAtMs > settings.PeerTimeout * 1000)
        {
            socket.Cut(LinkEventKind.Silent);
        }
    }
}
