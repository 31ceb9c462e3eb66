using SyndromeMonitor.Acquisition.Links.Direct;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// For a PULL or SUB. NetMQ gets the bytes of one sender only, and of the next only once its queue is empty, so the port
/// knows whose each frame is. NetMQ bounds its queue in messages; this bounds it in bytes too.
/// </summary>
internal sealed class SenderRules(PortOptions options) : PortRules(options)
{
    private const int MaxAllowanceBytes = Wire.MaxFrameBytes + (1 << 20);

    // Grows only when a frame does not fit in it.
    private int allowanceBytes = 2 << 20;
    private long bytesTaken;
    private long bytesInWhenEmpty;
    private bool tookSinceEmpty;

    /// <summary>Half a frame whose rest is not coming is no backlog.</summary>
    public long BacklogBytes => Current?.BytesIn == bytesInWhenEmpty ? 0 : BytesInNetMq;

    private long BytesInNetMq => Current is { } sender ? Math.Max(0, sender.BytesIn - Volatile.Read(ref bytesTaken)) : 0;

    public override bool HoldsBack(GuardedSocket socket) =>
        socket.IsConnection && socket.BytesIn >= Zmtp.GreetingBytes && (socket != Current || BytesInNetMq > allowanceBytes);

    public override void Check(GuardedSocket socket, long nowMs)
    {
        if (!socket.IsHeld)
        {
            base.Check(socket, nowMs);
            return;
        }

        Changed = true;
        if (socket != Current && Current is { IsClosed: false })
        {
            Turns.KeepWaiting(socket, nowMs);
        }
    }

    /// <summary>Counts a frame out of the backlog.</summary>
    public void Took(int frameBytes)
    {
        var sender = Current!;
        Volatile.Write(ref bytesTaken, Math.Min(sender.BytesIn, bytesTaken + frameBytes + Zmtp.MaxHeaderBytes));
        Turns.TookFrame(LinkClock.NowMs);
        tookSinceEmpty = true;
        if (sender.IsHeld && BytesInNetMq < allowanceBytes / 2)
        {
            using var locked = IoThreadGuard.Instance.IoLock.EnterScope();
            sender.Release();
        }
    }

    /// <summary>
    /// Resets the backlog, which pings and headers inflate. Only after a frame, so that an endless message stays counted.
    /// </summary>
    public void FoundEmpty()
    {
        bytesInWhenEmpty = Current?.BytesIn ?? 0;
        Volatile.Write(ref bytesTaken, tookSinceEmpty ? bytesInWhenEmpty : bytesTaken);
        tookSinceEmpty = false;
    }

    /// <summary>NetMQ's queue must be empty.</summary>
    public override void Update(long nowMs)
    {
        EndTurnIfClosed();
        if (Current is { IsHeld: true } && BytesInNetMq > MaxAllowanceBytes)
        {
            Current.Drop(LinkEventKind.TooLarge);
        }
        else if (Current is { IsHeld: true } && BytesInNetMq > allowanceBytes)
        {
            allowanceBytes = Math.Min(2 * allowanceBytes, MaxAllowanceBytes);
        }

        Current?.Release();
        bool currentMayHaveFrame = Current is not null && IoThreadGuard.Instance.HasReleased;
        if (!currentMayHaveFrame && Turns.IsFree(nowMs) && Sockets.Find(socket => socket.IsHeld) is { } next)
        {
            GiveTurn(next);
            bytesTaken = next.BytesIn;
            next.Release();
        }
    }
}
