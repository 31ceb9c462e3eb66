namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// Before a PUSH or PUB: NetMQ gets one connection at a time. It would give a share of the messages to any other, even to
/// one that has not shaken hands.
/// </summary>
internal sealed class ReceiverGate(PortOptions options) : PortGate(options)
{
    // A refused peer knocks again within this time.
    private const int ContestMs = 2000;
    private WatchedSocket? occupant;
    private long expectedUntilMs;
    private long refusedAtMs = long.MinValue / 2;
    private long reportedAtMs = long.MinValue / 2;
    private long readyAtMs;

    public bool Contested => Environment.TickCount64 - Volatile.Read(ref refusedAtMs) < ContestMs;

    // The place stays taken until the port has seen its peer go, so that nothing meant for that peer reaches the next.
    private bool IsTaken => Current is not null || occupant is { IsClosed: false } || Environment.TickCount64 < expectedUntilMs;

    public override void Add(WatchedSocket socket)
    {
        base.Add(socket);
        (occupant, expectedUntilMs) = socket.IsConnection ? (socket, 0) : (occupant, expectedUntilMs);
    }

    public override bool HoldsBack(WatchedSocket socket) => socket.IsConnection ? base.HoldsBack(socket) : !TryReserve();

    public override void Sweep(WatchedSocket socket, long nowMs)
    {
        if (socket.IsConnection)
        {
            base.Sweep(socket, nowMs);

            // Only a peer that has answered a ping before is known to answer them.
            if (socket == Current && socket.HeardAtMs > readyAtMs && IsSilent(socket, nowMs))
            {
                ReportOnce(socket, LinkEventKind.NotReading);
            }
        }
        else if (socket.IsHeld && TryReserve())
        {
            socket.Release();
        }
        else if (socket.IsHeld && nowMs - socket.HeldAtMs > PortOptions.OverlapMs && occupant is { End: null })
        {
            Settle(socket, occupant, nowMs);
        }
    }

    public override void Decide(long nowMs)
    {
        EndTurnIfClosed();
        if (Current is null && occupant is { IsReady: true, End: null })
        {
            GiveTurn(occupant);
            readyAtMs = nowMs;
            refusedAtMs = long.MinValue / 2;
        }
    }

    private bool TryReserve()
    {
        bool free = !IsTaken;
        expectedUntilMs = free ? Environment.TickCount64 + ContestMs : expectedUntilMs;
        return free;
    }

    private bool IsSilent(WatchedSocket socket, long nowMs) =>
        Options.Side == LinkSide.Commands && nowMs - socket.HeardAtMs > Options.PeerTimeoutMs * 4 / 3;

    private void Settle(WatchedSocket listener, WatchedSocket incumbent, long nowMs)
    {
        if (!incumbent.IsReady || IsSilent(incumbent, nowMs))
        {
            incumbent.Cut(LinkEventKind.Silent);
            return;
        }

        var refused = listener.Refuse();
        Volatile.Write(ref refusedAtMs, nowMs);
        if (nowMs - reportedAtMs > ContestMs)
        {
            reportedAtMs = nowMs;
            Options.Report(LinkEventKind.SecondPeer, refused);
        }
    }
}
