using System.Diagnostics;
using SyndromeMonitor.Acquisition.Links.Peers;

namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>A rig's side of the ring, like clients/c/syndrome_ring.h. It follows the monitor to each new file.</summary>
internal sealed unsafe class RigRing : IReceivingPort, ISendingPort
{
    private const int CheckEveryMs = 20;
    private readonly string path;
    private Waiter waiter;
    private Attachment? attached;
    private long checkDueMs;

    /// <exception cref="Protocol.InputException">A monitor is there, and this rig cannot attach to it.</exception>
    public RigRing(string path, LinkWait wait)
    {
        this.path = path;
        waiter = new Waiter(wait);
        if (TryAttach() is { } problem)
        {
            throw RingFile.Error(path, problem);
        }
    }

    public Peer Peer => new(attached?.Session ?? 0, JoinedAtMs: 0, Address: default, Connected: attached is not null);

    public long BacklogBytes => attached?.Commands.BacklogBytes ?? 0;

    public void Service(bool atOnce = false)
    {
        long now = LinkClock.NowMs;
        bool due = now >= checkDueMs;
        checkDueMs = due ? now + CheckEveryMs : checkDueMs;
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
            Service();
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

    /// <returns>Why it cannot attach, unless it is only that no monitor is there.</returns>
    private string? TryAttach()
    {
        if (RingFile.TryOpen(path) is not { } file)
        {
            return null;
        }

        string? problem = null;
        if (file.Header->IsOfThisVersion && file.Header->State == RingState.Open)
        {
            if (file.TryLockAsRig())
            {
                attached = new Attachment(file);
                return null;
            }

            file.Header->RigRefused = 1;
            problem = "another rig is attached. Stop it first";
        }

        file.Close();
        return problem;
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
                leftAtMs = LinkClock.NowMs;
            }

            return IsLeaving && (!Commands.IsReadable() || LinkClock.NowMs - leftAtMs > GraceMs);
        }
    }
}
