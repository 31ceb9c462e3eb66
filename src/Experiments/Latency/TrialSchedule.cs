using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>The shots of one trial, and the timing of their commands.</summary>
internal sealed class TrialSchedule(ShotBank bank, double rate, ulong firstShot, long shots, double quietSeconds)
{
    private readonly AnswerFinder finder = new(bank.Code);

    /// <summary>Whether a floor answers, which terminates the shots of any code.</summary>
    public bool IsOfFloor { get; init; }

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
        if (index >= (ulong)shots)
        {
            return;
        }

        Answered = command.IsVerdict ? (long)index + 1 : Answered;
        var shot = ShotAt((long)index);
        long errorTick = shot.ErrorTick + (RepeatedBlocks(shot) * bank.BlockTicks);
        if (!(IsOfFloor || finder.IsAnswer(command, shot.Error, errorTick)) || command.Sent is not { } due)
        {
            return;
        }

        long physicsTicks = (long)command.Tick + 1 - errorTick;
        long physics = (long)(physicsTicks * TickNanoseconds);
        long link = arrived - (long)due;
        long fill = (long)((bank.BlockTicks - 1 - (long)command.Tick % bank.BlockTicks) * TickNanoseconds);
        Trial[LatencyPart.Physics].Add(physics);
        Trial[LatencyPart.Fill].Add(fill);
        Trial[LatencyPart.Link].Add(link);
        Trial[LatencyPart.Total].Add(physics + fill + link);
        bool inLastFifth = 5 * ((long)index + 1) > 4 * shots;
        Trial.Drained |= inLastFifth && RigClock.Seconds(link) < Trial.DrainedWithin;
    }
}
