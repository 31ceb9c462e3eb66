using System.Diagnostics;

namespace SyndromeMonitor.Acquisition.Links.Direct;

/// <summary>A port that reads and writes its sockets on the caller's thread. Once connected it allocates nothing.</summary>
internal sealed class DirectPort(PortOptions options) : IPort
{
    // Tending costs a system call for each socket, so it is kept off nearly every frame.
    private const int TendEveryMs = 4, TendSettledEveryMs = 25;
    private readonly Doorway doorway = new(options);
    private readonly List<Connection> connections = new(PortOptions.MaxConnections + 1);
    private Connection? current;
    private long connectionsMade;
    private long tendDueMs;

    public Endpoint Endpoint => doorway.Endpoint;

    public Peer Peer { get; private set; }

    public bool Contested { get; private set; }

    public bool KeepSender { private get; set; }

    public long BacklogBytes => current?.BacklogBytes ?? 0;

    public void Tend(bool atOnce = false)
    {
        long now = Environment.TickCount64;
        if (atOnce || now >= tendDueMs)
        {
            Accept();
            Serve(now);
            bool settled = connections.Count == 1 && current?.Session.Output.Pending.IsEmpty == true;
            tendDueMs = now + (settled ? TendSettledEveryMs : TendEveryMs);
        }
    }

    public bool TryReceive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out bool more)
    {
        Tend();
        if (current is { } sender && (sender.Read(hasTurn: true) || (timeout > TimeSpan.Zero && AwaitFrame(sender, timeout))))
        {
            sender.SentFrameAtMs = Environment.TickCount64;
            frame = sender.Session.Take(out more);
            return true;
        }

        if (current?.End is not null)
        {
            Close(current);
        }
        else if (current is null)
        {
            Idle(timeout);
        }

        (frame, more) = (default, false);
        return false;
    }

    public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout)
    {
        long started = timeout > TimeSpan.Zero ? Stopwatch.GetTimestamp() : 0;
        for (TendUnlessHurried(timeout); current is not { Broken: false }; Tend())
        {
            if (timeout <= TimeSpan.Zero || Stopwatch.GetElapsedTime(started) >= timeout)
            {
                return false;
            }

            Idle(timeout);
        }

        bool publishes = options.Type == PortType.Pub;
        if (!current.Flush(publishes ? TimeSpan.Zero : timeout))
        {
            return publishes;
        }

        if (options.Topic.Length > 0)
        {
            current.Session.Output.AddFrame(Zmtp.MoreFlag, options.Topic);
        }

        current.Session.Output.AddFrame(0, frame);
        return current.Flush(publishes ? TimeSpan.Zero : timeout) || !current.Broken;
    }

    public void Dispose()
    {
        doorway.Dispose();
        if (current is not null && !options.Receives)
        {
            current.Flush(TimeSpan.FromMilliseconds(PortOptions.LingerMs));

            // Closing with input unread would reset the connection, and lose what the system has yet to send.
            current.Read(hasTurn: true);
        }

        connections.ForEach(connection => connection.Dispose());
    }

    // The monitor's commands go without a timeout, and must neither wait for tending nor meet another peer than was checked.
    private void TendUnlessHurried(TimeSpan timeout)
    {
        if (timeout > TimeSpan.Zero || options.Side == LinkSide.Samples)
        {
            Tend();
        }
    }

    private bool AwaitFrame(Connection sender, TimeSpan timeout)
    {
        long started = Stopwatch.GetTimestamp();
        for (var left = timeout; left > TimeSpan.Zero && sender.End is null; left = timeout - Stopwatch.GetElapsedTime(started))
        {
            if (options.Settings.Wait == LinkWait.Block)
            {
                // The system waits in whole milliseconds, and would round the last one down to a spin.
                sender.WaitForInput(TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)));
            }

            if (sender.Read(hasTurn: true))
            {
                return true;
            }
        }

        return false;
    }

    private static void Idle(TimeSpan timeout)
    {
        if (timeout > TimeSpan.Zero)
        {
            Thread.Sleep(1);
        }
    }

    private void Accept()
    {
        for (int i = 0; i < 8 && doorway.TryOpen(connections.Count > 0, out var address) is { } socket; i++)
        {
            connections.Add(new Connection(socket, options, ++connectionsMade, address));
            if (connections.Count > PortOptions.MaxConnections)
            {
                // The oldest stranger goes, so that idle connections cannot keep a rig out.
                var surplus = connections.First(connection => !connection.Session.IsReady);
                surplus.End = LinkEventKind.TooManyPeers;
                Close(surplus);
            }
        }
    }

    private void Serve(long now)
    {
        Connection? next = null, spare = null;
        bool currentHasFrame = false;
        for (int i = connections.Count - 1; i >= 0; i--)
        {
            var connection = connections[i];
            bool hasFrame = connection.Read(hasTurn: connection == current);
            currentHasFrame |= hasFrame && connection == current;
            if (!hasFrame)
            {
                CheckSilence(connection, now);
            }

            connection.Flush();
            if (connection.End is not null)
            {
                Close(connection);
            }
            else if (connection != current && connection.Session.IsReady
                && (options.Type != PortType.Pub || connection.Session.HasSubscribed))
            {
                spare = connection;
                next = hasFrame || !options.Receives ? connection : next;
            }
        }

        Contested = next is not null && current is not null;
        if (current is null ? spare is not null : next is not null && !currentHasFrame && GivesWay(current, now))
        {
            bool displaces = current is not null;
            current = next ?? spare!;
            Peer = current.Peer with { CameSecond = displaces || current.Reported == LinkEventKind.SecondPeer };
            (current.WaitingSinceMs, Contested) = (null, false);
            ReportOnce(current, LinkEventKind.Joined);
        }
        else if (next is not null && now - (next.WaitingSinceMs ??= now) > PortOptions.OverlapMs)
        {
            ReportOnce(next, LinkEventKind.SecondPeer);
        }
    }

    private bool GivesWay(Connection sender, long now) =>
        options.Receives && (sender.SentFrameAtMs is not { } last || (!KeepSender && now - last > options.TurnTimeoutMs));

    private void CheckSilence(Connection connection, long now)
    {
        var session = connection.Session;
        bool inTheWay = connection == current && Contested && !options.Receives;
        bool silent = !session.IsReady ? now - connection.Peer.JoinedAtMs > options.PeerTimeoutMs
            : (session.KnowsPings || inTheWay) && connection.FailsPing(now, options.PeerTimeoutMs);
        bool expired = session.TimeToLiveMs > 0 && now - connection.HeardAtMs > session.TimeToLiveMs;

        // A receiver whose queue is full cannot see a ping. It may yet read on, so it stays unless another wants its place.
        if (silent && session.IsReady && !options.Receives && connection == current && !inTheWay)
        {
            ReportOnce(connection, LinkEventKind.NotReading);
        }
        else if (silent || expired)
        {
            connection.End ??= LinkEventKind.Silent;
        }
    }

    private void Close(Connection connection)
    {
        // A port scan or a health check that connects and goes is not news.
        if (connection.End != LinkEventKind.Left || connection.Reported is not null)
        {
            options.Report(connection.End!.Value, connection.Peer.Address, wasSending: connection == current && options.Receives);
        }

        if (connection == current)
        {
            (current, Peer, tendDueMs) = (null, Peer with { Connected = false }, 0);
        }

        connections.Remove(connection);
        connection.Dispose();
    }

    private void ReportOnce(Connection connection, LinkEventKind kind)
    {
        if (connection.Reported != kind)
        {
            connection.Reported = kind;
            options.Report(kind, connection.Peer.Address);
        }
    }
}
