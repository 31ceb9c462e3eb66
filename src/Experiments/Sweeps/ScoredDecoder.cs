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
    private readonly long storageTicks;
    private readonly long timedTicks;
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

    /// <summary>Scores the shot that has just ended.</summary>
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
        if (command is { Reason: TerminateReason.Syndrome, Cause: not FaultCause.LateError })
        {
            alarmTick ??= (long)command.Tick;
        }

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
            Judgement.LogicalError when result.Outcome.Logical == Syndrome.X => Counter.LogicalX,
            Judgement.LogicalError when result.Outcome.Logical == Syndrome.Y => Counter.LogicalY,
            Judgement.LogicalError => Counter.LogicalZ,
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
        long untilAlarm = alarmTick + 1 ?? Math.Min(storageTicks, (long?)result.Verdict?.Tick + 1 ?? storageTicks);
        counts[Counter.WatchedTicks] += untilAlarm;
        counts[Counter.CleanTicks] += Math.Min(untilAlarm, error);
        counts[Counter.Alarms] += alarmTick is null ? 0 : 1;
        counts[Counter.FalseAlarms] += alarmTick < error ? 1 : 0;
        if (error < untilAlarm && error <= timedTicks)
        {
            counts[Counter.TimedErrors]++;
            if (alarmTick is not null)
            {
                long delay = untilAlarm - error;
                counts[Counter.Responses]++;
                counts[Counter.ResponseTicks] += delay;
                counts[Counter.ResponseTicksSquared] = checked(counts[Counter.ResponseTicksSquared] + delay * delay);
            }
        }
    }
}
