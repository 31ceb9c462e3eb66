using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator;

/// <summary>Runs a virtual rig against a monitor: the clock and the sockets around <see cref="VirtualRig"/>.</summary>
internal sealed class RigRunner : IDisposable
{
    // How long a verdict is waited for while the monitor answers no shot, on top of its stall timeout.
    private const double VerdictTimeoutSeconds = 3;

    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(1);
    private readonly RigRunOptions options;
    private readonly RigPort port;
    private readonly LinkSettings monitor;
    private readonly BlockFramer framer;
    private readonly ExtraPeer extraPeer;
    private readonly bool readsOutUnasked;

    // Long enough for the monitor to call a silence a stall.
    private readonly double faultSeconds;
    private readonly long blockNanoseconds;
    private long simulatingNanoseconds;
    private bool warnedOfSpeed, warnedOfLink;

    /// <exception cref="ArgumentException">The physics is impossible. The message is fit for users.</exception>
    public RigRunner(RigSettings settings, LinkSettings monitor, RigRunOptions options)
    {
        this.options = options;
        this.monitor = monitor;
        faultSeconds = 1.5 * monitor.StallTimeout + 0.1;
        readsOutUnasked = settings.ReadoutStart is not null;
        Rig = new VirtualRig(settings, options.OnResult);
        Schedule = new Schedule(settings.Model.Measurement.TickPeriod);
        blockNanoseconds = RigClock.Nanoseconds(settings.BlockTicks * settings.Model.Measurement.TickPeriod);
        framer = new BlockFramer(Rig.Columns);
        extraPeer = new ExtraPeer(monitor, settings.Code, TimeSpan.FromSeconds(faultSeconds));
        port = new RigPort(monitor, Handle);
    }

    public VirtualRig Rig { get; }

    public Schedule Schedule { get; }

    /// <summary>False if no heartbeat came within so many seconds, or the wait was cancelled.</summary>
    public bool WaitForMonitor(double seconds, CancellationToken stop) =>
        port.WaitForHeartbeat(RigClock.Nanoseconds(seconds), stop);

    /// <summary>Streams shots. After a stop, the open shot has a second in which to get its verdict.</summary>
    public void Run(ulong shots, CancellationToken stop)
    {
        using var abort = new CancellationTokenSource();
        using var registration = stop.Register(() => abort.CancelAfter(StopTimeout));
        Schedule.Restart(RigClock.Now);
        for (ulong shot = 0; shot < shots && !stop.IsCancellationRequested; shot++)
        {
            long begun = RigClock.Now;
            Rig.Begin(unchecked(options.FirstShot + shot));
            while (Rig.IsMeasuring && !abort.IsCancellationRequested)
            {
                if (stop.IsCancellationRequested && !readsOutUnasked)
                {
                    Rig.StartReadout();
                }

                SendBlock(abort.Token);
            }

            if (options.AwaitVerdict)
            {
                AwaitVerdicts(abort.Token);
                Schedule.Restart(RigClock.Now);
            }

            long rest = begun + RigClock.Nanoseconds(options.ShotPeriod) - RigClock.Now;
            if (rest > 0 && shot + 1 < shots)
            {
                port.Pause(rest, stop);
                Schedule.Restart(RigClock.Now);
            }
        }

        AwaitVerdicts(abort.Token);
    }

    public void Dispose()
    {
        port.Dispose();
        extraPeer.Dispose();
    }

    private void SendBlock(CancellationToken abort)
    {
        long start = RigClock.Now;
        Block block = Rig.NextBlock();
        simulatingNanoseconds += RigClock.Now - start;
        long due = Schedule.Add(Rig.Tick - (long)block.First);
        long nextDue = long.MaxValue;
        if (options.Pace == Pace.RealTime)
        {
            port.WaitUntil(due, abort);
            nextDue = due + blockNanoseconds;
        }
        else
        {
            port.Poll();
        }

        if (Rig.BlockFault.IsOfLink())
        {
            DisturbLink(Rig.BlockFault, abort);
            Schedule.Restart(RigClock.Now);
        }

        foreach (var frame in framer.Frames(block with { Sent = (ulong)RigClock.Now }, Rig.BlockFault))
        {
            Send(frame.Span, nextDue, abort);
        }

        Schedule.Sent(RigClock.Now);
        if (!warnedOfSpeed && options.Pace == Pace.RealTime && Schedule.IsBehind)
        {
            WarnOfSpeed();
        }
    }

    private void Send(ReadOnlySpan<byte> frame, long nextDue, CancellationToken abort)
    {
        for (long ready = RigClock.Now; !port.TrySend(frame, nextDue) && !abort.IsCancellationRequested; port.Poll())
        {
            if (!warnedOfLink && RigClock.Now - ready > RigClock.Second)
            {
                warnedOfLink = true;
                options.OnWarning("The monitor has taken no samples for a second. The emulator waits for it.");
            }
        }
    }

    private void DisturbLink(FaultKind fault, CancellationToken abort)
    {
        switch (fault)
        {
            case FaultKind.Silence:
                // The monitor's silence begins only once it has worked through its backlog, so the verdict is waited for.
                port.WaitFor(() => !Rig.IsMeasuring, RigClock.Nanoseconds(faultSeconds + VerdictTimeoutSeconds), abort);
                break;
            case FaultKind.Deaf:
                port.IgnoreCommands(RigClock.Nanoseconds(faultSeconds));
                break;
            case FaultKind.Restart or FaultKind.HalfOpen:
                Rig.ReportUnanswered();
                port.Reconnect(fault == FaultKind.Restart ? 0 : RigClock.Nanoseconds(2 * monitor.PeerTimeout), abort);
                break;
            default:
                extraPeer.Start(fault);
                break;
        }
    }

    // A monitor that works through a backlog keeps answering, and is waited for as long as it does.
    private void AwaitVerdicts(CancellationToken abort)
    {
        long timeout = RigClock.Nanoseconds(faultSeconds + VerdictTimeoutSeconds);
        while (Rig.Waiting is > 0 and int before && port.WaitFor(() => Rig.Waiting < before, timeout, abort))
        {
        }

        Rig.ReportUnanswered();
    }

    private void Handle(in Command command, long arrived)
    {
        if (command.Sent is { } sent)
        {
            options.OnLatency(RigClock.Seconds(arrived - (long)sent));
        }

        Rig.Handle(command);
    }

    private void WarnOfSpeed()
    {
        warnedOfSpeed = true;
        string cause = RigClock.Seconds(simulatingNanoseconds) > Schedule.Elapsed / 2
            ? "Simulating takes most of the time: free a core, or lengthen input.sample_period and measurement.tau_m alike."
            : "Sending takes most of the time: the monitor or the machine is busy, or emulator.block_ticks is too small.";
        string share = FormattableString.Invariant($"{Schedule.RealTime / Schedule.Elapsed:0.##%}");
        options.OnWarning($"The emulator cannot keep real time, and runs at {share} of it. The records are the same. {cause}");
    }
}
