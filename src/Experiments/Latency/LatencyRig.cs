using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>
/// Plays banked shots on a schedule that nothing moves, and stamps each block with the time at which it was due. So a pause
/// anywhere shows in every command that it held up, and not only in the one that met it.
/// </summary>
internal sealed class LatencyRig : IDisposable
{
    private const long Patience = 30 * RigClock.Second;
    private const long AnswerPatience = 10 * RigClock.Second;
    private const long MostLag = 3 * RigClock.Second;
    private readonly RigPort port;
    private readonly Framer framer;
    private readonly CancellationToken cancellation;
    private Round? round;
    private ulong nextShot;

    public LatencyRig(LinkSettings monitor, int columns, CancellationToken cancellation)
    {
        framer = new Framer(columns);
        this.cancellation = cancellation;
        port = new RigPort(monitor, (in command, arrived) => round?.Take(command, arrived));
    }

    /// <summary>Whether each shot's final block is marked last, for a floor that cannot find the alarm.</summary>
    public bool MarksEnds { get; init; }

    public bool WaitForMonitor(double seconds) => port.WaitForHeartbeat(RigClock.Nanoseconds(seconds), cancellation);

    /// <summary>Does slow work on another thread, while this one answers the monitor's pings to keep the link.</summary>
    public T Meanwhile<T>(Func<T> work)
    {
        var task = Task.Run(work);
        port.WaitFor(() => task.IsCompleted, long.MaxValue, CancellationToken.None);
        return task.GetAwaiter().GetResult();
    }

    /// <summary>Plays shot after shot for about so many seconds, at so many ticks a second.</summary>
    public Trial Play(ShotBank bank, double rate, double seconds)
    {
        double secondsPerShot = bank.Shots.Average(shot => shot.Blocks.Length) * bank.BlockTicks / rate;
        return Play(new Round(bank, rate, nextShot, shots: (long)Math.Max(10, seconds / secondsPerShot), quietSeconds: 0));
    }

    /// <summary>Plays shots whose error comes only after so many seconds of samples that cause no command.</summary>
    public Trial PlayQuiet(ShotBank looped, double rate, int shots, double quietSeconds) =>
        Play(new Round(looped, rate, nextShot, shots, quietSeconds));

    public void Dispose() => port.Dispose();

    private Trial Play(Round next)
    {
        var bank = next.Bank;
        var trial = next.Trial;
        round = next;
        var collectorBefore = CollectorWork.OfThisProcess;
        double blockNanoseconds = bank.BlockTicks * next.TickNanoseconds;
        long start = RigClock.Now;
        long blocks = 0;
        for (; trial.Shots < next.Shots && !trial.CutShort; trial.Shots++, nextShot++)
        {
            var shot = next.ShotAt(trial.Shots);
            long repeated = next.RepeatedBlocks(shot);
            long due = start;
            for (long index = 0; index < repeated + shot.Blocks.Length; index++)
            {
                var data = index < repeated ? bank.Again(shot.QuietSignals[index % shot.QuietBlocks]) : shot.Blocks[index - repeated];
                due = start + (long)(++blocks * blockNanoseconds);
                var block = new Block
                {
                    Shot = nextShot,
                    First = (ulong)(index * bank.BlockTicks),
                    Type = bank.Type,
                    Layout = bank.Layout,
                    Data = data,
                    Sent = (ulong)due,
                    Last = MarksEnds && index == repeated + shot.Blocks.Length - 1,
                };
                var frame = framer.Frames(block, FaultKind.None)[0].Span;
                long late = port.WaitUntil(due, cancellation);
                Send(frame, nextDue: due + (long)blockNanoseconds);
                trial[LatencyPart.RigDelay].Add(late);
            }

            trial.CutShort = RigClock.Now - due > (due - start) / 2 + MostLag;
        }

        // Polled, since a blocking wait would add its own wake-up to the last commands.
        for (long heard = RigClock.Now, answered = 0; next.Answered < trial.Shots && RigClock.Now - heard < AnswerPatience;)
        {
            port.WaitUntil(RigClock.Now + RigClock.Millisecond, cancellation);
            cancellation.ThrowIfCancellationRequested();
            heard = next.Answered > answered ? RigClock.Now : heard;
            answered = next.Answered;
        }

        round = null;
        trial.RigCollector = CollectorWork.OfThisProcess.Since(collectorBefore);
        return trial;
    }

    private void Send(ReadOnlySpan<byte> frame, long nextDue)
    {
        for (long? refused = null; !cancellation.IsCancellationRequested && !port.TrySend(frame, nextDue); port.Poll())
        {
            refused ??= RigClock.Now;
            if (RigClock.Now - refused > Patience)
            {
                throw new TimeoutException(
                    $"The monitor has taken no samples for {Patience / RigClock.Second} s. Is it still running?");
            }
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>The shots of one trial, and the timing of their commands.</summary>
    private sealed class Round(ShotBank bank, double rate, ulong firstShot, long shots, double quietSeconds)
    {
        public ShotBank Bank => bank;

        public long Shots => shots;

        public double TickNanoseconds { get; } = RigClock.Second / rate;

        public Trial Trial { get; } = new(bank.BlockTicks, rate);

        /// <summary>
        /// The shots up to the latest with a verdict. Verdicts come in order, so no earlier one is still on its way.
        /// </summary>
        public long Answered { get; private set; }

        public BankedShot ShotAt(long index) => bank.Shots[(int)(index % bank.Shots.Count)];

        public long RepeatedBlocks(BankedShot shot) =>
            (long)Math.Ceiling(quietSeconds * rate / bank.BlockTicks / shot.QuietBlocks) * shot.QuietBlocks;

        public void Take(in Command command, long arrived)
        {
            ulong index = unchecked(command.Shot - firstShot);
            if (!command.IsVerdict || index >= (ulong)shots)
            {
                return;
            }

            Answered = (long)index + 1;
            var shot = ShotAt((long)index);
            long physicsTicks = (long)command.Tick + 1 - shot.ErrorTick - RepeatedBlocks(shot) * bank.BlockTicks;
            if (command is not { Reason: TerminateReason.Syndrome, Sent: { } due } || physicsTicks <= 0)
            {
                return;
            }

            long physics = (long)(physicsTicks * TickNanoseconds);
            long link = arrived - (long)due;
            long fill = (long)((bank.BlockTicks - 1 - (long)command.Tick % bank.BlockTicks) * TickNanoseconds);
            Trial[LatencyPart.Physics].Add(physics);
            Trial[LatencyPart.Fill].Add(fill);
            Trial[LatencyPart.Link].Add(link);
            Trial[LatencyPart.Total].Add(physics + fill + link);
            Trial.Drained |= 5 * ((long)index + 1) > 4 * shots && RigClock.Seconds(link) < Trial.DrainedWithin;
        }
    }
}
