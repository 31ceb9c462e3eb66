using System.Diagnostics;

namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>A rig's side of the ring, which does what clients/c/syndrome_ring.h does. It follows the monitor to each new file.</summary>
internal sealed unsafe class RigRing : IReceivingPort, ISendingPort
{
    private const int LookEveryMs = 20;
    private readonly string path;
    private Waiter waiter;
    private Attachment? attached;
    private long lookDueMs;

    /// <exception cref="Protocol.InputException">A monitor is there, and this rig cannot attach to it.</exception>
    public RigRing(string path, LinkWait wait)
    {
        this.path = path;
        waiter = new Waiter(wait);
        if (TryAttach() is { } obstacle)
        {
            throw RingFile.Refusal(path, obstacle);
        }
    }

    public Peer Peer => new(attached?.Session ?? 0, JoinedAtMs: 0, Address: default, Connected: attached is not null);

    public long BacklogBytes => attached?.Commands.BacklogBytes ?? 0;

    public void Tend(bool atOnce = false)
    {
        bool due = Environment.TickCount64 >= lookDueMs;
        lookDueMs = due ? Environment.TickCount64 + LookEveryMs : lookDueMs;
        if (attached?.IsOver(askSystem: due) == true)
        {
            Dispose();
        }

        if (attached is null && due)
        {
            TryAttach();
        }
    }

    public bool TrySend(ReadOnlySpan<byte> frame, TimeSpan timeout, bool more = false)
    {
        var pause = default(SpinWait);
        for (long started = 0; ; pause.SpinOnce(sleep1Threshold: attached is null ? 0 : -1))
        {
            Tend();
            if (attached is { IsLeaving: false } && attached.Samples.TryWrite(frame, attached.Session))
            {
                return true;
            }

            started = started == 0 ? Stopwatch.GetTimestamp() : started;
            if (Stopwatch.GetElapsedTime(started) >= timeout)
            {
                return false;
            }
        }
    }

    public bool TryReceive(TimeSpan timeout, out ReadOnlyMemory<byte> frame, out bool more)
    {
        more = false;
        frame = default;
        if (attached is null)
        {
            Thread.Sleep(timeout > TimeSpan.Zero ? 1 : 0);
            return false;
        }

        return attached.TryRead(out frame)
            || (timeout > TimeSpan.Zero && waiter.Await(attached.Commands, timeout) && attached.TryRead(out frame));
    }

    public void Dispose()
    {
        attached?.File.Close();
        attached = null;
    }

    /// <returns>What stands in the way, unless it is only that no monitor is there.</returns>
    private string? TryAttach()
    {
        if (RingFile.TryOpen(path) is not { } file)
        {
            return null;
        }

        string? obstacle = null;
        if (file.Header->IsOfThisVersion && file.Header->State == RingState.Open)
        {
            if (file.TryLockAsRig())
            {
                attached = new Attachment(file);
                return null;
            }

            file.Header->Knocked = 1;
            obstacle = "another rig is attached. Stop it first";
        }

        file.Close();
        return obstacle;
    }

    /// <summary>One session in one file.</summary>
    private sealed class Attachment
    {
        // How long the last commands in a file that the monitor has left are kept for the rig to read.
        private const int GraceMs = 1000;
        private long leftAtMs;

        public Attachment(RingFile file)
        {
            File = file;
            Samples = new RingWriter(file, &file.Header->Samples, RingLayout.HeaderBytes, RingLayout.SampleBytes);
            Commands = new RingReader(
                file, &file.Header->Commands, RingLayout.HeaderBytes + RingLayout.SampleBytes, RingLayout.CommandBytes,
                position: Volatile.Read(ref file.Header->Commands.Written));
            Session = Interlocked.Increment(ref file.Header->Session);
            Linux.Wake(&file.Header->Samples.Sleeping);
        }

        public RingFile File { get; }

        public RingWriter Samples { get; }

        public RingReader Commands { get; }

        public uint Session { get; }

        public bool IsLeaving => leftAtMs != 0;

        public bool TryRead(out ReadOnlyMemory<byte> frame)
        {
            while (Commands.TryRead(out frame, out uint session))
            {
                if (session == Session)
                {
                    return true;
                }
            }

            return false;
        }

        public bool IsOver(bool askSystem)
        {
            var header = File.Header;
            if (Samples.IsDamaged || Commands.IsDamaged || header->Session != Session)
            {
                header->State = RingState.Damaged;
                return true;
            }

            if (!IsLeaving && (header->State != RingState.Open || (askSystem && !File.HasMonitor)))
            {
                leftAtMs = Environment.TickCount64;
            }

            return IsLeaving && (!Commands.Look() || Environment.TickCount64 - leftAtMs > GraceMs);
        }
    }
}
