using System.Diagnostics;
using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Links.Direct;

/// <summary>A port that reads and writes its sockets on the caller's thread. Only a frame of over 256 KiB can allocate.</summary>
internal sealed class DirectPort(PortOptions options) : IReceivingPort, ISendingPort
{
    // Polling costs a system call for each socket, so it is kept off nearly every frame.
    private const int PollEveryMs = 4;
    private const int PollSettledEveryMs = 25;
    private const int MaxBatchBytes = 64 << 10;
    private const int MaxAcceptedAtOnce = 8;
    private static readonly Predicate<Connection> LacksHandshake = connection => !connection.Session.IsReady;

    private readonly Listener listener = new(options);
    private readonly TurnTaking<Connection> turns = new(options);

    // Oldest first.
    private readonly List<Connection> connections = new(PortOptions.MaxConnections + 1);
    private Waiter waiter = new(options.Settings.Wait);
    private long pollDueMs;
    private bool batching;

    public Endpoint Endpoint => listener.Endpoint;

    public Peer Peer => turns.Peer;

    public bool HasWaitingPeer { get; private set; }

    public bool KeepSender
    {
        set => turns.KeepSender = value;
    }

    public long BacklogBytes => Current?.BacklogBytes ?? 0;

    private Connection? Current => turns.Current;

    public void Service(bool atOnce = false)
    {
        long now = LinkClock.NowMs;
        if (Accept() || atOnce || now >= pollDueMs)
        {
            PollConnections(now);
            bool settled = connections.Count == 1 && Current?.Session.Output.Pending.IsEmpty == true;
            pollDueMs = now + (settled ? PollSettledEveryMs : PollEveryMs);
        }
    }

    public bool TryReceive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out bool more)
    {
        if (Current is { } sender && AwaitFrame(sender, timeout))
        {
            frame = sender.Take(out more);
            return true;
        }

        if (Current?.End is not null)
        {
            Close(Current);
        }
        else if (Current is null)
        {
            Idle(timeout);
            Service();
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

        // A PUB drops what does not fit, and counts that as sent.
        bool publishes = options.Type == PortType.Pub;
        var wait = publishes ? TimeSpan.Zero : timeout;
        var output = receiver.Session.Output;
        if (!batching && !receiver.Flush(wait))
        {
            return publishes;
        }

        if (options.Topic.Length > 0)
        {
            output.AddFrame(Zmtp.MoreFlag, options.Topic);
        }

        output.AddFrame(0, frame);
        batching = more && output.Pending.Length < MaxBatchBytes;
        return batching || receiver.Flush(wait) || !receiver.Broken;
    }

    public void Flush()
    {
        batching = false;
        Current?.Flush();
    }

    public void Dispose()
    {
        listener.Dispose();
        if (Current is not null && !options.Receives)
        {
            Current.Flush(TimeSpan.FromMilliseconds(PortOptions.LingerMs));

            // Closing with input unread would reset the connection, and lose what the system has yet to send.
            Current.Read(hasTurn: true);
        }

        connections.ForEach(connection => connection.Dispose());
    }

    // The monitor's commands go without a timeout, so they neither wait for a poll nor meet another peer than was checked.
    private Connection? AwaitReceiver(TimeSpan timeout)
    {
        if (Current is { Broken: false })
        {
            return Current;
        }

        long started = Stopwatch.GetTimestamp();
        while (Current is not { Broken: false })
        {
            if (Stopwatch.GetElapsedTime(started) >= timeout)
            {
                return null;
            }

            Idle(timeout);
            Service();
        }

        return Current;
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
        for (; accepted < MaxAcceptedAtOnce && listener.TryTake() is { } arrival; accepted++)
        {
            connections.Add(arrival);
            if (connections.Count > PortOptions.MaxConnections)
            {
                // The oldest without a handshake goes, so that idle connections cannot keep a rig out.
                var surplus = connections.Find(LacksHandshake)!;
                surplus.End = LinkEventKind.TooManyPeers;
                Close(surplus);
            }
        }

        return accepted > 0;
    }

    // Reads, pings and flushes every connection, and offers the turn to the oldest that wants it.
    private void PollConnections(long now)
    {
        Connection? waiting = null;
        Connection? idle = null;
        bool currentHasFrame = false;
        for (int i = connections.Count - 1; i >= 0; i--)
        {
            var connection = connections[i];
            bool hasFrame = Poll(connection, now);
            if (connection.End is not null)
            {
                Close(connection);
            }
            else if (connection == Current)
            {
                currentHasFrame = hasFrame;
            }
            else if (CanTakeTurn(connection.Session))
            {
                // A sender wants the turn once it has a frame, and a receiver at once.
                waiting = hasFrame || !options.Receives ? connection : waiting;
                idle = connection;
            }
        }

        var next = Current is null ? waiting ?? idle : waiting;
        HasWaitingPeer = next is not null && (currentHasFrame || !turns.IsFree(now));
        if (HasWaitingPeer)
        {
            turns.KeepWaiting(next!, now);
        }
        else if (next is not null)
        {
            turns.Give(next, followsAnother: Current is not null);
        }
    }

    private bool CanTakeTurn(ZmtpSession session) => session.IsReady && (options.Type != PortType.Pub || session.HasSubscribed);

    /// <returns>Whether it has a frame in hand.</returns>
    private bool Poll(Connection connection, long now)
    {
        bool hasFrame = connection.Read(hasTurn: connection == Current);
        if (connection.Stamp(now))
        {
            turns.TookFrame(now);
        }

        if (!hasFrame && connection.End is null && HasTimedOut(connection, now))
        {
            connection.End = LinkEventKind.Silent;
        }

        connection.Flush();
        return hasFrame;
    }

    private bool HasTimedOut(Connection connection, long now)
    {
        var session = connection.Session;
        if (!session.IsReady)
        {
            return now - connection.Peer.JoinedAtMs > options.PeerTimeoutMs;
        }

        if (session.TimeToLiveMs > 0 && now - connection.HeardAtMs > session.TimeToLiveMs)
        {
            return true;
        }

        return IsPinged(connection) && connection.FailsPing(now, options.PeerTimeoutMs)
            && turns.MustDropSilent(connection, anotherWaits: HasWaitingPeer);
    }

    // The current sender is judged by its frames. A receiver that keeps another waiting must answer, whatever its version.
    private bool IsPinged(Connection connection) => connection == Current
        ? !options.Receives && (HasWaitingPeer || connection.Session.KnowsPings)
        : connection.Session.KnowsPings;

    private void Close(Connection connection)
    {
        pollDueMs = connection == Current ? 0 : pollDueMs;
        turns.Remove(connection);
        connections.Remove(connection);
        connection.Dispose();
    }
}
