using System.Net;
using System.Net.Sockets;

namespace SyndromeMonitor.Acquisition.Links.Direct;

/// <summary>Where a port's connections come from: a listener, or repeated attempts to connect. It never blocks.</summary>
/// <remarks>
/// No asynchronous call is made: one would enrol the socket with the runtime's poller, and wake that for every frame.
/// </remarks>
internal sealed class Doorway : IDisposable
{
    private const int RetryMs = 100;
    private readonly PortOptions options;
    private readonly EndPoint address;
    private readonly Socket? listener;
    private Socket? dialling;
    private long dialledAtMs = long.MinValue / 2;

    public Doorway(PortOptions options)
    {
        this.options = options;
        Endpoint = options.Endpoint;
        address = Endpoint.Resolve(options.Key, options.Settings.AllowRemote);
        if (!Endpoint.Binds)
        {
            return;
        }

        listener = NewSocket();
        try
        {
            RemoveAbandonedSocketFile();
            listener.Bind(address);
            listener.Listen();
            Endpoint = Endpoint with { Port = (listener.LocalEndPoint as IPEndPoint)?.Port };
        }
        catch (SocketException error)
        {
            listener.Dispose();
            throw Endpoint.CannotBind(options.Key, error.SocketErrorCode);
        }
    }

    public Endpoint Endpoint { get; }

    /// <summary>A new connection, if there is one.</summary>
    /// <param name="connected">Whether the port has one already, so that none needs dialling.</param>
    /// <param name="peer">Its address.</param>
    public Socket? TryOpen(bool connected, out PeerAddress peer)
    {
        peer = default;
        Socket? socket = null;
        try
        {
            socket = listener is null ? (connected ? null : Dial())
                : listener.Poll(0, SelectMode.SelectRead) ? listener.Accept() : null;
            return socket is null || Admit(socket, out peer) ? socket : null;
        }
        catch (SocketException)
        {
            // The peer went away at once, or the process is out of handles. Either may be better next time.
            socket?.Dispose();
            return null;
        }
    }

    public void Dispose()
    {
        listener?.Dispose();
        dialling?.Dispose();
    }

    private bool Admit(Socket socket, out PeerAddress peer)
    {
        socket.Blocking = false;
        var remote = Endpoint.IsIpc ? null : (IPEndPoint?)(listener is null ? address : socket.RemoteEndPoint);
        peer = PeerAddress.Of(remote);
        if (remote is null)
        {
            return true;
        }

        if (listener is not null && !options.Settings.Allows(remote.Address))
        {
            options.Report(LinkEventKind.NotAllowed, peer);
            socket.Dispose();
            return false;
        }

        socket.NoDelay = true;
        options.KeepAlive(socket.SetSocketOption);
        return true;
    }

    private Socket? Dial()
    {
        long waitedMs = Environment.TickCount64 - dialledAtMs;
        if (dialling is null && waitedMs >= RetryMs)
        {
            (dialling, dialledAtMs, waitedMs) = (NewSocket(), Environment.TickCount64, 0);
            if (StartConnecting(dialling) is not (SocketError.Success or SocketError.WouldBlock or SocketError.InProgress))
            {
                return HangUp();
            }
        }

        return dialling is null ? null
            : dialling.Poll(0, SelectMode.SelectError) || waitedMs > options.PeerTimeoutMs ? HangUp()
            : dialling.Poll(0, SelectMode.SelectWrite) ? Interlocked.Exchange(ref dialling, null)
            : null;
    }

    private SocketError StartConnecting(Socket socket)
    {
        try
        {
            socket.Connect(address);
            return SocketError.Success;
        }
        catch (SocketException error)
        {
            return error.SocketErrorCode;
        }
    }

    private Socket? HangUp()
    {
        dialling?.Dispose();
        return dialling = null;
    }

    // Only if TCP is named does the runtime let a restarted monitor bind while its old connections are timing out.
    private Socket NewSocket() =>
        new(address.AddressFamily, SocketType.Stream, Endpoint.IsIpc ? default : ProtocolType.Tcp) { Blocking = false };

    // A killed monitor leaves its socket file behind. One that is still served, and any ordinary file, must stay.
    private void RemoveAbandonedSocketFile()
    {
        if (!Endpoint.IsIpc || !File.Exists(Endpoint.Host) || new FileInfo(Endpoint.Host).Length > 0)
        {
            return;
        }

        using var probe = NewSocket();
        try
        {
            if (StartConnecting(probe) == SocketError.ConnectionRefused && !OpensAsFile(Endpoint.Host))
            {
                File.Delete(Endpoint.Host);
            }
        }
        catch (UnauthorizedAccessException)
        {
            throw new SocketException((int)SocketError.AccessDenied);
        }
    }

    private static bool OpensAsFile(string path)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
