using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>The real decoder, with the bookkeeping that compares what it said of a shot with the truth.</summary>
internal sealed class ScoredDecoder : IDecoderSink
{
    private const double AmpleTimeInTauM = 500;
    private readonly ShotDecoder decoder;
    private readonly SweepCounts counts;
    private readonly Action<Command> obey;
    private readonly long storageTicks, timedTicks;
    private long? alarmTick;

    public ScoredDecoder(SweepPoint point, SweepCounts counts, Action<Command> obey)
    {
        decoder = new ShotDecoder(point.Monitor, this);
        this.counts = counts;
        this.obey = obey;
        storageTicks = point.StorageTicks;

        // Of late errors only the quick alarms come before the readout, which would bias the mean.
        double ampleTicks = AmpleTimeInTauM * point.Monitor.Measurement.TauM.Max / point.Monitor.Input.SamplePeriod;
        timedTicks = Math.Max(storageTicks / 2, storageTicks - (long)ampleTicks);
    }

    public void Accept(in Block block) => decoder.Accept(block);

    /// <summary>Closes the books on the shot that has just ended.</summary>
    public void EndShot(in ShotResult result, bool counted)
    {
        if (counted)
        {
            CountOutcome(result);
            CountDetection(result);
        }

        alarmTick = null;
    }

    public void Send(in Command command)
    {
        // A shot given up for the chance of a late error had no alarm.
        alarmTick ??= command is { Reason: TerminateReason.Syndrome, Cause: not FaultCause.LateError } ? (long)command.Tick : null;
        obey(command);
    }

    public void Note(in Notice notice) => alarmTick ??= notice.Kind == NoticeKind.Alarm ? (long)notice.Tick : null;

    private void CountOutcome(in ShotResult result)
    {
        counts[Counter.Shots]++;
        Counter? outcome = result.Judgement switch
        {
            Judgement.Intact => Counter.Intact,
            Judgement.Flagged => Counter.Flagged,
            Judgement.LogicalError =>
                result.Outcome.Logical switch { Syndrome.X => Counter.LogicalX, Syndrome.Y => Counter.LogicalY, _ => Counter.LogicalZ },
            Judgement.Discarded or Judgement.Unanswered => Counter.Discarded,
            _ => null,
        };
        if (outcome is { } counter)
        {
            counts[counter]++;
        }
    }

    // An error comes at the start of its tick, and an alarm at the end of its own.
    private void CountDetection(in ShotResult result)
    {
        long error = result.Errors.Count > 0 ? result.Errors.FirstTick : long.MaxValue;
        long watched = alarmTick + 1 ?? Math.Min(storageTicks, (long?)result.Verdict?.Tick + 1 ?? storageTicks);
        counts[Counter.WatchedTicks] += watched;
        counts[Counter.CleanTicks] += Math.Min(watched, error);
        counts[Counter.Alarms] += alarmTick is null ? 0 : 1;
        counts[Counter.FalseAlarms] += alarmTick < error ? 1 : 0;
        if (error < watched && error <= timedTicks)
        {
            counts[Counter.TimedErrors]++;
            if (alarmTick is not null)
            {
                long delay = watched - error;
                counts[Counter.Responses]++;
                counts[Counter.ResponseTicks] += delay;
                counts[Counter.ResponseTicksSquared] = checked(counts[Counter.ResponseTicksSquared] + delay * delay);
            }
        }
    }
}
