namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// For a PUSH or PUB. NetMQ gets one connection at a time. It would give a share of the messages to any other, even to
/// one that has not shaken hands.
/// </summary>
internal sealed class ReceiverRules(PortOptions options) : PortRules(options)
{
    // A refused peer connects again within this time, and an accepted one reaches NetMQ within it.
    private const int ReconnectMs = 2000;
    private const long LongAgo = long.MinValue / 2;

    // The one connection that NetMQ has. It gets the turn after its handshake.
    private GuardedSocket? admitted;
    private long reservedUntilMs;
    private long turnGivenAtMs;
    private long refusedAtMs = LongAgo;
    private long reportedAtMs = LongAgo;

    /// <summary>A second receiver cannot be left connected, so it counts as waiting for as long as it keeps trying.</summary>
    public bool HasWaitingPeer => LinkClock.NowMs - Volatile.Read(ref refusedAtMs) < ReconnectMs;

    // The place stays taken until the port has seen its peer go, so that nothing meant for that peer reaches the next.
    private bool IsTaken(long nowMs) => !Turns.IsFree(nowMs) || admitted is { IsClosed: false } || nowMs < reservedUntilMs;

    public override void Add(GuardedSocket socket)
    {
        base.Add(socket);
        if (socket.IsConnection)
        {
            admitted = socket;
            reservedUntilMs = 0;
        }
    }

    public override bool HoldsBack(GuardedSocket socket) =>
        socket.IsConnection ? base.HoldsBack(socket) : !TryReserve(LinkClock.NowMs);

    public override void Check(GuardedSocket socket, long nowMs)
    {
        if (socket.IsConnection)
        {
            base.Check(socket, nowMs);

            // Only a peer that has answered a ping before is known to answer them.
            if (socket == Current && socket.HeardAtMs > turnGivenAtMs)
            {
                DropIfSilent(socket, nowMs, anotherWaits: false);
            }
        }
        else if (socket.IsHeld && TryReserve(nowMs))
        {
            socket.Release();
        }
        else if (socket.IsHeld && Turns.IsSecondPeer(socket, nowMs) && admitted is { End: null })
        {
            HandleSecondPeer(socket, admitted, nowMs);
        }
    }

    public override void Update(long nowMs)
    {
        EndTurnIfClosed();
        if (Turns.IsFree(nowMs) && admitted is { IsReady: true, End: null })
        {
            GiveTurn(admitted);
            turnGivenAtMs = nowMs;
            refusedAtMs = LongAgo;
        }
    }

    private bool TryReserve(long nowMs)
    {
        if (IsTaken(nowMs))
        {
            return false;
        }

        reservedUntilMs = nowMs + ReconnectMs;
        return true;
    }

    // A ping goes after a third of the peer timeout, and has the whole of it to be answered.
    private bool DropIfSilent(GuardedSocket socket, long nowMs, bool anotherWaits)
    {
        bool silent = Options.Side == LinkSide.Commands && nowMs - socket.HeardAtMs > Options.PeerTimeoutMs * 4 / 3;
        bool drops = silent && Turns.MustDropSilent(socket, anotherWaits);
        if (drops)
        {
            socket.Drop(LinkEventKind.Silent);
        }

        return drops;
    }

    private void HandleSecondPeer(GuardedSocket listener, GuardedSocket first, long nowMs)
    {
        if (!first.IsReady)
        {
            first.Drop(LinkEventKind.Silent);
        }
        else if (!DropIfSilent(first, nowMs, anotherWaits: true))
        {
            Refuse(listener, nowMs);
        }
    }

    private void Refuse(GuardedSocket listener, long nowMs)
    {
        var refused = listener.Refuse();
        Volatile.Write(ref refusedAtMs, nowMs);
        if (nowMs - reportedAtMs > ReconnectMs)
        {
            reportedAtMs = nowMs;
            Options.Report(LinkEventKind.SecondPeer, refused);
        }
    }
}
