using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator;

/// <summary>Takes a command, and the time on the rig's clock at which it arrived.</summary>
internal delegate void CommandHandler(in Command command, long arrived);

/// <summary>A rig's link, which hands over the monitor's commands whenever the rig waits for anything.</summary>
internal sealed class RigPort(LinkSettings monitor, CommandHandler handle) : IDisposable
{
    // A blocking wait is rounded up to milliseconds and wakes late, so the end of every wait is polled.
    private const long PolledNanoseconds = 3 * RigClock.Millisecond;
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(1);
    private readonly bool spins = monitor.Wait == LinkWait.Spin;
    private RigLink link = new(monitor);
    private long deafUntil;

    /// <summary>When the monitor last sent anything, or null before its first heartbeat.</summary>
    public long? LastHeard { get; private set; }

    /// <summary>Handles the commands that have arrived.</summary>
    public void Poll() => Receive(TimeSpan.Zero);

    /// <summary>Handles commands until the given time.</summary>
    public void WaitUntil(long time, CancellationToken cancellation)
    {
        Poll();
        for (long left; (left = time - RigClock.Now) > 0 && !cancellation.IsCancellationRequested;)
        {
            if (!spins)
            {
                Thread.Yield();
            }

            Receive(left > PolledNanoseconds ? Slice : TimeSpan.Zero);
        }
    }

    /// <summary>Handles commands until the condition holds. False if the time ran out first, or the wait was cancelled.</summary>
    public bool WaitFor(Func<bool> condition, long nanoseconds, CancellationToken cancellation)
    {
        long start = RigClock.Now;
        while (!condition() && RigClock.Now - start < nanoseconds && !cancellation.IsCancellationRequested)
        {
            Receive(Slice);
        }

        return condition();
    }

    public bool WaitForHeartbeat(long nanoseconds, CancellationToken cancellation) =>
        WaitFor(() => LastHeard is not null, nanoseconds, cancellation);

    /// <summary>False if the monitor is absent or full, and still was a millisecond later.</summary>
    public bool TrySend(ReadOnlySpan<byte> frame) => link.TrySend(frame, Slice);

    /// <summary>Leaves commands unread for a while.</summary>
    public void Deafen(long nanoseconds) => deafUntil = RigClock.Now + nanoseconds;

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
            (link, LastHeard) = (new RigLink(monitor), null);
            WaitForHeartbeat(abandonedNanoseconds, cancellation);
        }

        WaitForHeartbeat(long.MaxValue, cancellation);
    }

    public void Dispose() => link.Dispose();

    private void Receive(TimeSpan timeout)
    {
        if (deafUntil != 0 && RigClock.Now < deafUntil)
        {
            Thread.Sleep(timeout);
            return;
        }

        for (; link.TryReceive(timeout, out var command); timeout = TimeSpan.Zero)
        {
            LastHeard = RigClock.Now;
            if (command.Kind != CommandKind.Heartbeat)
            {
                handle(command, LastHeard.Value);
            }
        }
    }
}
