using System.Net;
using System.Net.Sockets;
using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Links.Direct;

/// <summary>
/// Where a port's connections come from: a listener, or repeated attempts to connect. Both allocate, so they have a thread of
/// their own.
/// </summary>
/// <remarks>
/// No asynchronous call is made: one would enrol the socket with the runtime's poller, and wake that for every frame.
/// </remarks>
internal sealed class Listener : IDisposable
{
    private const int MaxArrivals = 8;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ShortWait = TimeSpan.FromMilliseconds(2);
    private readonly PortOptions options;
    private readonly EndPoint address;
    private readonly Socket? listener;
    private readonly Connection?[] arrivals = new Connection?[MaxArrivals];
    private readonly CancellationTokenSource closing = new();
    private readonly Thread thread;

    // Connections that were put into the arrivals and taken out, each counted by its own thread.
    private long made, taken;

    public Listener(PortOptions options)
    {
        this.options = options;
        Endpoint = options.Endpoint;
        address = Endpoint.Resolve(options.Key, options.Settings.AllowRemote);
        if (Endpoint.Binds)
        {
            listener = Listen();
            Endpoint = Endpoint with { Port = (listener.LocalEndPoint as IPEndPoint)?.Port };
        }

        thread = new Thread(Run) { Name = "listener", IsBackground = true };
        thread.Start();
    }

    public Endpoint Endpoint { get; }

    /// <summary>The next new connection, if there is one. For the port's thread; it neither waits nor allocates.</summary>
    public Connection? TryTake()
    {
        ref var slot = ref arrivals[taken % MaxArrivals];
        if (Volatile.Read(ref slot) is not { } connection)
        {
            return null;
        }

        Volatile.Write(ref slot, null);
        taken++;
        return connection;
    }

    public void Dispose()
    {
        if (closing.IsCancellationRequested)
        {
            return;
        }

        closing.Cancel();
        listener?.Dispose();
        thread.Join();
        while (TryTake() is { } connection)
        {
            connection.Dispose();
        }

        closing.Dispose();
    }

    private Socket Listen()
    {
        var socket = NewSocket();
        try
        {
            RemoveAbandonedSocketFile();
            socket.Bind(address);
            socket.Listen();
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw Endpoint.CannotBind(options.Key, error.SocketErrorCode);
        }
    }

    private void Run()
    {
        while (!closing.IsCancellationRequested)
        {
            if (Volatile.Read(ref arrivals[made % MaxArrivals]) is not null)
            {
                Pause(ShortWait);
                continue;
            }

            var connection = TryOpen();
            if (connection is not null)
            {
                Volatile.Write(ref arrivals[made++ % MaxArrivals], connection);
            }

            // A port that connects has one connection at a time.
            while (listener is null && Pause(RetryInterval) && connection is { IsClosed: false })
            {
            }
        }
    }

    /// <returns>False once the port is closing.</returns>
    private bool Pause(TimeSpan time) => !closing.Token.WaitHandle.WaitOne(time);

    private Connection? TryOpen()
    {
        Socket? socket = null;
        try
        {
            socket = listener?.Accept() ?? NewSocket();
            if ((listener is not null || Connect(socket)) && Admit(socket, out var peer))
            {
                return new Connection(socket, options, made + 1, peer);
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The peer went away at once, the process is out of handles, or the port is closing.
            Pause(ShortWait);
        }

        socket?.Dispose();
        return null;
    }

    private bool Admit(Socket socket, out PeerAddress peer)
    {
        socket.Blocking = false;
        var remote = (listener is null ? address : socket.RemoteEndPoint) as IPEndPoint;
        peer = PeerAddress.Of(remote);
        if (remote is null)
        {
            return true;
        }

        if (listener is not null && !options.Settings.Allows(remote.Address))
        {
            options.Report(LinkEventKind.NotAllowed, peer);
            return false;
        }

        socket.NoDelay = true;
        options.KeepAlive(socket.SetSocketOption);
        return true;
    }

    private bool Connect(Socket socket)
    {
        if (StartConnecting(socket) is not (SocketError.Success or SocketError.WouldBlock or SocketError.InProgress))
        {
            return false;
        }

        long deadline = LinkClock.NowMs + options.PeerTimeoutMs;
        while (LinkClock.NowMs < deadline && !closing.IsCancellationRequested)
        {
            bool answered = socket.Poll(RetryInterval, SelectMode.SelectWrite);
            bool refused = socket.Poll(0, SelectMode.SelectError);
            if (answered || refused)
            {
                return !refused;
            }
        }

        return false;
    }

    private SocketError StartConnecting(Socket socket)
    {
        try
        {
            socket.Blocking = false;
            socket.Connect(address);
            return SocketError.Success;
        }
        catch (SocketException error)
        {
            return error.SocketErrorCode;
        }
    }

    // Only if TCP is named does the runtime let a restarted monitor bind while its old connections are timing out.
    private Socket NewSocket() =>
        new(address.AddressFamily, SocketType.Stream, Endpoint.IsIpc ? default : ProtocolType.Tcp);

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
