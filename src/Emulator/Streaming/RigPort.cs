using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator;

/// <summary>Takes a command, and the time on the rig's clock at which it arrived.</summary>
internal delegate void CommandHandler(in Command command, long arrived);

/// <summary>A rig's link, which hands over the monitor's commands whenever the rig waits for anything.</summary>
internal sealed class RigPort(LinkSettings monitor, CommandHandler handle) : IDisposable
{
    // A blocking wait of 1 ms may take 2 ms, on Windows too once its timer is set to 1 ms. So WaitUntil polls the last 3 ms.
    private const long PolledNanoseconds = 3 * RigClock.Millisecond;
    private static readonly TimeSpan BlockingWait = TimeSpan.FromMilliseconds(1);
    private readonly bool spins = monitor.Wait == LinkWait.Spin;
    private RigLink link = new(monitor);
    private long ignoreCommandsUntil;

    // When the clock was last read after a wait. All blocks that were due by then leave in one write.
    private long dueBy = long.MinValue;

    /// <summary>When the monitor last sent anything, or null before its first heartbeat.</summary>
    public long? LastHeard { get; private set; }

    /// <summary>Handles the commands that have arrived.</summary>
    public void Poll() => Receive(TimeSpan.Zero);

    /// <summary>Handles commands until the given time, which it meets by polling the clock.</summary>
    /// <returns>The nanoseconds by which that time had passed at the last look at the clock.</returns>
    public long WaitUntil(long time, CancellationToken cancellation)
    {
        if (time <= dueBy)
        {
            return dueBy - time;
        }

        Poll();
        while ((dueBy = RigClock.Now) < time && !cancellation.IsCancellationRequested)
        {
            if (!spins)
            {
                Thread.Yield();
            }

            Receive(time - dueBy > PolledNanoseconds ? BlockingWait : TimeSpan.Zero);
        }

        return dueBy - time;
    }

    /// <summary>Handles commands until the condition holds. False if the time ran out first, or the wait was cancelled.</summary>
    public bool WaitFor(Func<bool> condition, long nanoseconds, CancellationToken cancellation)
    {
        long start = RigClock.Now;
        while (!condition() && RigClock.Now - start < nanoseconds && !cancellation.IsCancellationRequested)
        {
            Receive(BlockingWait);
        }

        return condition();
    }

    /// <summary>Handles commands for at least this long. It never polls, so it may end up to 2 ms late.</summary>
    public void Pause(long nanoseconds, CancellationToken cancellation) => WaitFor(() => false, nanoseconds, cancellation);

    public bool WaitForHeartbeat(long nanoseconds, CancellationToken cancellation) =>
        WaitFor(() => LastHeard is not null, nanoseconds, cancellation);

    /// <summary>False if the monitor is absent or full, and still was a millisecond later.</summary>
    /// <param name="frame">Is copied.</param>
    /// <param name="nextDue">When the next frame is due. If it was at the end of the last wait, this one waits for it.</param>
    public bool TrySend(ReadOnlySpan<byte> frame, long nextDue = long.MaxValue) =>
        link.TrySend(frame, BlockingWait, more: nextDue <= dueBy);

    /// <summary>Leaves commands unread for a while.</summary>
    public void IgnoreCommands(long nanoseconds) => ignoreCommandsUntil = RigClock.Now + nanoseconds;

    /// <summary>
    /// Connects anew, and waits for a heartbeat. The old connections stay open and unserved for at most the given time.
    /// </summary>
    public void Reconnect(long abandonedNanoseconds, CancellationToken cancellation)
    {
        if (abandonedNanoseconds == 0)
        {
            link.Dispose();
        }

        using (abandonedNanoseconds == 0 ? null : link)
        {
            link = new RigLink(monitor);
            LastHeard = null;
            WaitForHeartbeat(abandonedNanoseconds, cancellation);
        }

        WaitForHeartbeat(long.MaxValue, cancellation);
    }

    public void Dispose() => link.Dispose();

    private void Receive(TimeSpan timeout)
    {
        link.Flush();
        if (ignoreCommandsUntil != 0 && RigClock.Now < ignoreCommandsUntil)
        {
            Thread.Sleep(timeout);
            return;
        }

        for (; link.TryReceiveFrame(timeout, out var frame); timeout = TimeSpan.Zero)
        {
            LastHeard = RigClock.Now;
            if (CommandCodec.TryRead(frame, out var command) && command.Kind != CommandKind.Heartbeat)
            {
                handle(command, LastHeard.Value);
            }
        }
    }
}
