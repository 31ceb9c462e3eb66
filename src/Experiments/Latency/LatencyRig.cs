using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>
/// Plays banked shots on a fixed schedule, and stamps each block with the time at which it was due. So a pause anywhere
/// shows in every command that it held up, which avoids coordinated omission.
/// </summary>
internal sealed class LatencyRig : IDisposable
{
    private const long SendTimeout = 30 * RigClock.Second;
    private const long AnswerTimeout = 10 * RigClock.Second;
    private const long MaxLag = 3 * RigClock.Second;
    private readonly RigPort port;
    private readonly BlockFramer framer;
    private readonly CancellationToken cancellation;
    private TrialSchedule? current;
    private ulong nextShot;

    public LatencyRig(LinkSettings monitor, int columns, CancellationToken cancellation)
    {
        framer = new BlockFramer(columns);
        this.cancellation = cancellation;
        port = new RigPort(monitor, (in command, arrived) => current?.Take(command, arrived));
    }

    /// <summary>Whether each shot's final block is marked last with any code, for a floor that cannot find the alarm.</summary>
    public bool MarksEnds { get; init; }

    public bool WaitForMonitor(double seconds) => port.WaitForHeartbeat(RigClock.Nanoseconds(seconds), cancellation);

    /// <summary>Does slow work on another thread, while this one answers the monitor's pings to keep the link.</summary>
    public T RunInBackground<T>(Func<T> work)
    {
        var task = Task.Run(work);
        port.WaitFor(() => task.IsCompleted, long.MaxValue, CancellationToken.None);
        return task.GetAwaiter().GetResult();
    }

    /// <summary>Plays shot after shot for about so many seconds, at so many ticks a second.</summary>
    public Trial Play(ShotBank bank, double rate, double seconds)
    {
        double secondsPerShot = bank.Shots.Average(shot => shot.Blocks.Length) * bank.BlockTicks / rate;
        long shots = (long)Math.Max(10, seconds / secondsPerShot);
        return Play(new TrialSchedule(bank, rate, nextShot, shots, quietSeconds: 0) { IsOfFloor = MarksEnds });
    }

    /// <summary>Plays shots whose error comes only after so many seconds of samples that cause no command.</summary>
    public Trial PlayQuiet(ShotBank looped, double rate, int shots, double quietSeconds) =>
        Play(new TrialSchedule(looped, rate, nextShot, shots, quietSeconds) { IsOfFloor = MarksEnds });

    public void Dispose() => port.Dispose();

    private Trial Play(TrialSchedule schedule)
    {
        var bank = schedule.Bank;
        var trial = schedule.Trial;
        current = schedule;
        var collectorBefore = GcActivity.OfThisProcess;
        double blockNanoseconds = bank.BlockTicks * schedule.TickNanoseconds;
        long start = RigClock.Now;
        long blocks = 0;
        for (; trial.Shots < schedule.Shots && !trial.CutShort; trial.Shots++, nextShot++)
        {
            var shot = schedule.ShotAt(trial.Shots);
            long repeated = schedule.RepeatedBlocks(shot);
            long due = start;
            for (long index = 0; index < repeated + shot.Blocks.Length; index++)
            {
                var data = index < repeated
                    ? bank.Dithered(shot.QuietSignals[index % shot.QuietBlocks])
                    : shot.Blocks[index - repeated];
                due = start + (long)(++blocks * blockNanoseconds);
                var block = new Block
                {
                    Shot = nextShot,
                    First = (ulong)(index * bank.BlockTicks),
                    Type = bank.Type,
                    Layout = bank.Layout,
                    Data = data,
                    Sent = (ulong)due,
                    Last = (MarksEnds || bank.Code.Corrects) && index == repeated + shot.Blocks.Length - 1,
                };
                var frame = framer.Frames(block, FaultKind.None)[0].Span;
                long late = port.WaitUntil(due, cancellation);
                Send(frame, nextDue: due + (long)blockNanoseconds);
                trial[LatencyPart.RigDelay].Add(late);
            }

            trial.CutShort = RigClock.Now - due > (due - start) / 2 + MaxLag;
        }

        AwaitAnswers(schedule);
        current = null;
        trial.RigCollector = GcActivity.OfThisProcess.Since(collectorBefore);
        return trial;
    }

    // Polled, since a blocking wait would add its own wake-up to the last commands.
    private void AwaitAnswers(TrialSchedule schedule)
    {
        long lastAnswerAt = RigClock.Now;
        while (schedule.Answered < schedule.Trial.Shots && RigClock.Now - lastAnswerAt < AnswerTimeout)
        {
            long answered = schedule.Answered;
            port.WaitUntil(RigClock.Now + RigClock.Millisecond, cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (schedule.Answered > answered)
            {
                lastAnswerAt = RigClock.Now;
            }
        }
    }

    private void Send(ReadOnlySpan<byte> frame, long nextDue)
    {
        for (long? refused = null; !cancellation.IsCancellationRequested && !port.TrySend(frame, nextDue); port.Poll())
        {
            refused ??= RigClock.Now;
            if (RigClock.Now - refused > SendTimeout)
            {
                throw new TimeoutException(
                    $"The monitor has taken no samples for {SendTimeout / RigClock.Second} s. Is it still running?");
            }
        }

        cancellation.ThrowIfCancellationRequested();
    }
}
