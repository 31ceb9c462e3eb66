using System.Diagnostics;

namespace SyndromeMonitor.Acquisition.Links.Direct;

/// <summary>A port that reads and writes its sockets on the caller's thread. Only a frame of over 256 KiB can allocate.</summary>
internal sealed class DirectPort(PortOptions options) : IReceivingPort, ISendingPort
{
    // Tending costs a system call for each socket, so it is kept off nearly every frame.
    private const int TendEveryMs = 4;
    private const int TendSettledEveryMs = 25;
    private const int MostKeptBackBytes = 64 << 10;
    private const int MostAcceptedAtOnce = 8;
    private static readonly Predicate<Connection> IsStranger = connection => !connection.Session.IsReady;
    private readonly Listener doorway = new(options);
    private readonly List<Connection> connections = new(PortOptions.MaxConnections + 1);
    private Connection? current;
    private Waiter waiter = new(options.Settings.Wait);
    private long tendDueMs;
    private bool keepsBack;

    public Endpoint Endpoint => doorway.Endpoint;

    public Peer Peer { get; private set; }

    public bool Contested { get; private set; }

    public bool KeepSender { private get; set; }

    public long BacklogBytes => current?.BacklogBytes ?? 0;

    public void Tend(bool atOnce = false)
    {
        long now = Environment.TickCount64;
        if (Accept() || atOnce || now >= tendDueMs)
        {
            Serve(now);
            bool settled = connections.Count == 1 && current?.Session.Output.Pending.IsEmpty == true;
            tendDueMs = now + (settled ? TendSettledEveryMs : TendEveryMs);
        }
    }

    public bool TryReceive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out bool more)
    {
        if (current is { } sender && AwaitFrame(sender, timeout))
        {
            frame = sender.Take(out more);
            return true;
        }

        if (current?.End is not null)
        {
            Close(current);
        }
        else if (current is null)
        {
            Idle(timeout);
            Tend();
        }

        frame = default;
        more = false;
        return false;
    }

    public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more = false)
    {
        if (AwaitReceiver(timeout) is not { } receiver)
        {
            return false;
        }

        bool publishes = options.Type == PortType.Pub;
        var patience = publishes ? TimeSpan.Zero : timeout;
        var output = receiver.Session.Output;
        if (!keepsBack && !receiver.Flush(patience))
        {
            return publishes;
        }

        if (options.Topic.Length > 0)
        {
            output.AddFrame(Zmtp.MoreFlag, options.Topic);
        }

        output.AddFrame(0, frame);
        keepsBack = more && output.Pending.Length < MostKeptBackBytes;
        return keepsBack || receiver.Flush(patience) || !receiver.Broken;
    }

    public void Flush()
    {
        keepsBack = false;
        current?.Flush();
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

    // The monitor's commands go without a timeout, so they neither wait for tending nor meet another peer than was checked.
    private Connection? AwaitReceiver(TimeSpan timeout)
    {
        if (current is not { Broken: false })
        {
            for (long started = Stopwatch.GetTimestamp(); current is not { Broken: false }; Tend())
            {
                if (Stopwatch.GetElapsedTime(started) >= timeout)
                {
                    return null;
                }

                Idle(timeout);
            }
        }

        return current;
    }

    private bool AwaitFrame(Connection sender, TimeSpan timeout) => timeout > TimeSpan.Zero
        ? sender.HasFrame || (sender.End is null && waiter.Await(sender, timeout) && sender.HasFrame)
        : sender.Read(hasTurn: true);

    private static void Idle(TimeSpan timeout)
    {
        if (timeout > TimeSpan.Zero)
        {
            Thread.Sleep(1);
        }
    }

    private bool Accept()
    {
        int accepted = 0;
        for (; accepted < MostAcceptedAtOnce && doorway.TryTake() is { } arrival; accepted++)
        {
            connections.Add(arrival);
            if (connections.Count > PortOptions.MaxConnections)
            {
                // The oldest stranger goes, so that idle connections cannot keep a rig out.
                var surplus = connections.Find(IsStranger)!;
                surplus.End = LinkEventKind.TooManyPeers;
                Close(surplus);
            }
        }

        return accepted > 0;
    }

    private void Serve(long now)
    {
        Connection? next = null;
        Connection? spare = null;
        bool currentHasFrame = false;
        for (int i = connections.Count - 1; i >= 0; i--)
        {
            var connection = connections[i];
            bool hasFrame = connection.Read(hasTurn: connection == current);
            connection.Stamp(now);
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
            current.WaitingSinceMs = null;
            Contested = false;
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
        if (!session.IsReady)
        {
            connection.End ??= now - connection.Peer.JoinedAtMs > options.PeerTimeoutMs ? LinkEventKind.Silent : null;
            return;
        }

        // A quiet peer may only be suspended, or have a full queue, so it stays unless another has or wants its place.
        bool hasTurn = connection == current;
        bool blocksReceiver = hasTurn && Contested && !options.Receives;
        bool isPinged = blocksReceiver || (session.KnowsPings && !(hasTurn && options.Receives));
        bool silent = isPinged && connection.FailsPing(now, options.PeerTimeoutMs);
        bool expired = session.TimeToLiveMs > 0 && now - connection.HeardAtMs > session.TimeToLiveMs;
        if (expired || (silent && (blocksReceiver || !hasTurn)))
        {
            connection.End ??= LinkEventKind.Silent;
        }
        else if (silent)
        {
            ReportOnce(connection, LinkEventKind.NotReading);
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
            current = null;
            Peer = Peer with { Connected = false };
            tendDueMs = 0;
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
