using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>The rules for a socket that serves one peer at a time. They carry out what the turn-taking decides.</summary>
internal abstract class PortRules(PortOptions options) : ConnectionRules(options.Settings, options.Endpoint.Binds)
{
    /// <summary>Only the port's own thread gives and ends a turn.</summary>
    public TurnTaking<GuardedSocket> Turns { get; } = new(options);

    public GuardedSocket? Current => Turns.Current;

    protected PortOptions Options => options;

    public override void Add(GuardedSocket socket)
    {
        base.Add(socket);
        if (socket.IsConnection)
        {
            options.KeepAlive(socket.Socket.SetSocketOption);
        }
    }

    public override void Remove(GuardedSocket socket)
    {
        base.Remove(socket);
        Changed = true;

        // The current peer's end is reported by the port, after its last frame.
        if (socket.IsConnection && socket != Current)
        {
            Turns.Remove(socket);
        }
    }

    /// <summary>Acts on what has changed. The port's thread calls it under the guard's lock.</summary>
    public abstract void Update(long nowMs);

    // Under NetMQ a handshake or a ping takes the turn too, so only the order of connecting tells who came first.
    protected void GiveTurn(GuardedSocket socket) => Turns.Give(
        socket, Sockets.Exists(other => other is { IsReady: true, IsClosed: false } && other.Peer.Number < socket.Peer.Number));

    protected void EndTurnIfClosed()
    {
        if (Current is { IsClosed: true } ended)
        {
            Turns.Remove(ended);
        }
    }
}
