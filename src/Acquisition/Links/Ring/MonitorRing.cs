using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>The monitor's side of the ring. A peer is one rig's session in one file, and has one number on both ports.</summary>
internal sealed class MonitorRing : IDisposable
{
    private const int ReportEveryMs = 1000;
    private readonly EventQueue events;
    private readonly RingSupervisor supervisor;
    private ServedRing ring;
    private Waiter waiter;

    // The rig that attached last, and the one whose frame was read last. They differ while a backlog outlives its rig.
    private Peer rig, sender;
    private uint rigSession, senderSession;
    private bool damaged;
    private long reportDueMs;

    private MonitorRing(string path, LinkWait wait, EventQueue events)
    {
        this.events = events;
        supervisor = new RingSupervisor(path, events);
        ring = supervisor.Newest;
        waiter = new Waiter(wait);
    }

    public static (IReceivingPort Samples, ISendingPort Commands) Open(string path, LinkWait wait, EventQueue events)
    {
        var ring = new MonitorRing(path, wait, events);
        return (new SamplePort(ring), new CommandPort(ring));
    }

    public void Dispose() => supervisor.Dispose();

    private Peer PeerOf(uint session, bool connected) =>
        new((ring.Generation << 32) + session, JoinedAtMs: 0, Address: default, connected) { NamesRig = true };

    private void Service()
    {
        if (!damaged && !ring.CheckIntact())
        {
            ReportDamage();
        }

        if (!damaged && ring.TakeRefusal() && LinkClock.NowMs >= reportDueMs)
        {
            reportDueMs = LinkClock.NowMs + ReportEveryMs;
            events.Add(new LinkEvent(LinkEventKind.SecondPeer, LinkSide.Ring));
        }

        FollowRig();
    }

    private void FollowRig()
    {
        uint session = damaged ? rigSession : ring.Session;
        if (session < rigSession)
        {
            ReportDamage();
            return;
        }

        if (session != rigSession)
        {
            SeeRigLeave();
            rigSession = session;
            rig = PeerOf(session, connected: true);
            events.Add(new LinkEvent(LinkEventKind.Joined, LinkSide.Ring));
        }

        if (ring.HasEnded(session))
        {
            SeeRigLeave();
        }
    }

    private void SeeRigLeave()
    {
        if (rig.Connected)
        {
            rig = rig with { Connected = false };
            sender = sender with { Connected = false };
            events.Add(new LinkEvent(LinkEventKind.Left, LinkSide.Ring));
        }
    }

    private bool TryReceive(TimeSpan timeout, out ReadOnlyMemory<byte> frame)
    {
        if (TryRead(out frame))
        {
            return true;
        }

        if (supervisor.Newest != ring)
        {
            SwitchToNewRing();
        }
        else if (damaged && timeout > TimeSpan.Zero)
        {
            // Only after the fault has been handled, so that the old file still carries the open shot's verdict.
            supervisor.RequestReplacement(ring);
            Thread.Sleep(1);
        }
        else if (timeout > TimeSpan.Zero && waiter.Await(ring.Samples, timeout))
        {
            return TryRead(out frame);
        }

        return false;
    }

    private bool TryRead(out ReadOnlyMemory<byte> frame)
    {
        frame = default;
        if (damaged)
        {
            return false;
        }

        if (!ring.Samples.TryRead(out frame, out uint session))
        {
            if (ring.Samples.IsDamaged)
            {
                ReportDamage();
            }

            return false;
        }

        return (session == senderSession && session != 0) || ChangeSender(session);
    }

    // Sessions only ever count up, and a frame can only be from a rig that has attached.
    private bool ChangeSender(uint session)
    {
        FollowRig();
        if (damaged || session <= senderSession || session > rigSession)
        {
            ReportDamage();
            return false;
        }

        senderSession = session;
        sender = PeerOf(session, connected: session == rigSession && rig.Connected);
        return true;
    }

    private void ReportDamage()
    {
        if (!damaged)
        {
            damaged = true;
            events.Add(new LinkEvent(LinkEventKind.RingDamaged, LinkSide.Ring, Cause: FaultCause.LinkFault));
        }
    }

    private void SwitchToNewRing()
    {
        SeeRigLeave();
        ring.Retire();
        ring = supervisor.Newest;
        supervisor.MoveTo(ring);
        rigSession = 0;
        senderSession = 0;
        damaged = false;
    }

    private sealed class SamplePort(MonitorRing owner) : IReceivingPort
    {
        private bool tookFrame;

        // A new rig counts as the sender as soon as the last one's frames have been read.
        public Peer Peer => tookFrame ? owner.sender : owner.rig;

        public long BacklogBytes => owner.damaged ? 0 : owner.ring.Samples.BacklogBytes;

        public void Service(bool atOnce = false) => owner.Service();

        public bool TryReceive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out bool more)
        {
            more = false;
            tookFrame = owner.TryReceive(timeout, out frame);
            return tookFrame;
        }

        public void Dispose() => owner.Dispose();
    }

    private sealed class CommandPort(MonitorRing owner) : ISendingPort
    {
        public Peer Peer => owner.rig;

        public void Service(bool atOnce = false) => owner.FollowRig();

        public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more = false) =>
            owner.rig.Connected && owner.ring.Session == owner.rigSession
            && owner.ring.Commands.TryWrite(frame, owner.rigSession);

        public void Dispose()
        {
            // The file goes with the other port.
        }
    }
}
