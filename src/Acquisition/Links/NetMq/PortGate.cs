using System.Net.Sockets;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>A gate that lets one peer at a time through to a port, and reports the others.</summary>
internal abstract class PortGate(PortOptions options) : Gate(options.Settings, options.Endpoint.Binds)
{
    /// <summary>The port's peer. Only the port's own thread changes it.</summary>
    public WatchedSocket? Current { get; private set; }

    public Peer Peer { get; private set; }

    protected PortOptions Options => options;

    public override void Add(WatchedSocket socket)
    {
        base.Add(socket);
        try
        {
            if (socket.IsConnection)
            {
                options.KeepAlive(socket.Socket.SetSocketOption);
            }
        }
        catch (SocketException)
        {
            // The peer has gone already, which its first read will show.
        }
    }

    public override void Remove(WatchedSocket socket)
    {
        base.Remove(socket);
        Changed = true;

        // The current peer's end is reported by the port, after its last frame. One that only connected and went is not news.
        if (socket.IsConnection && socket != Current && (socket.End != LinkEventKind.Left || socket.Reported is not null))
        {
            options.Report(socket.End!.Value, socket.Address);
        }
    }

    /// <summary>Acts on what has changed. The port's thread calls it under the guard's lock.</summary>
    public abstract void Decide(long nowMs);

    protected void GiveTurn(WatchedSocket socket)
    {
        bool cameSecond = socket.Reported == LinkEventKind.SecondPeer
            || Sockets.Exists(other => other is { IsReady: true, IsClosed: false } && other.Number < socket.Number);
        Current = socket;
        Peer = new Peer(socket.Number, socket.JoinedAtMs, socket.Address, Connected: true, cameSecond);
        ReportOnce(socket, LinkEventKind.Joined);
    }

    protected void EndTurnIfClosed()
    {
        if (Current is { IsClosed: true, End: { } end })
        {
            options.Report(end, Peer.Address, wasSending: options.Receives);
            Current = null;
            Peer = Peer with { Connected = false };
        }
    }

    protected void ReportOnce(WatchedSocket socket, LinkEventKind kind)
    {
        if (socket.Reported != kind)
        {
            socket.Reported = kind;
            options.Report(kind, socket.Address);
        }
    }
}
