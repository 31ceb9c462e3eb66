using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Analysis.Sweeps;

/// <summary>The virtual rig wired straight to the decoder for one batch. Both are new, so nothing depends on what a thread did before.</summary>
internal sealed class ShotBatch : IDecoderSink
{
    private const double AmpleTimeInTauM = 500;
    private readonly SweepCounts counts = new();
    private readonly VirtualRig rig;
    private readonly ShotDecoder decoder;
    private readonly long storageTicks, timedTicks;
    private ShotResult result;
    private long? alarmTick;

    /// <exception cref="ArgumentException">The point's settings are impossible.</exception>
    public ShotBatch(SweepPoint point, ulong seed)
    {
        rig = new VirtualRig(point.Rig with { Seed = seed }, reported => result = reported);
        decoder = new ShotDecoder(point.Monitor, this);
        storageTicks = point.StorageTicks;

        // Of late errors only the quick alarms come before the readout, which would bias the mean.
        double ampleTicks = AmpleTimeInTauM * point.Monitor.Measurement.TauM.Max / point.Monitor.Input.SamplePeriod;
        timedTicks = Math.Max(storageTicks / 2, storageTicks - (long)ampleTicks);
    }

    /// <summary>
    /// Counts the shots from <paramref name="from"/> up to <paramref name="to"/> of the batch that starts at <paramref name="first"/>.
    /// Earlier ones are run again uncounted, since drift and offset tracking carry over from shot to shot.
    /// </summary>
    public SweepCounts Run(long first, long from, long to, CancellationToken cancellation)
    {
        for (long shot = 0; shot < to; shot++)
        {
            alarmTick = null;
            rig.Begin((ulong)(first + shot));
            while (rig.IsMeasuring)
            {
                cancellation.ThrowIfCancellationRequested();
                decoder.Accept(rig.NextBlock());
            }

            rig.GiveUp();
            if (shot >= from)
            {
                CountOutcome();
                CountDetection();
            }
        }

        return counts;
    }

    public void Send(in Command command)
    {
        alarmTick ??= command.Reason == TerminateReason.Syndrome ? (long)command.Tick : null;
        rig.Obey(command);
    }

    public void Note(in Notice notice) => alarmTick ??= notice.Kind == NoticeKind.Alarm ? (long)notice.Tick : null;

    private void CountOutcome()
    {
        counts[Counter.Shots]++;
        Counter? outcome = result.Judgement switch
        {
            Judgement.Intact => Counter.Intact,
            Judgement.Flagged => Counter.Flagged,
            Judgement.LogicalError => result.Outcome.Logical switch { Pauli.X => Counter.LogicalX, Pauli.Y => Counter.LogicalY, _ => Counter.LogicalZ },
            Judgement.Discarded or Judgement.Unanswered => Counter.Discarded,
            _ => null,
        };
        if (outcome is { } counter)
        {
            counts[counter]++;
        }
    }

    // An error comes at the start of its tick, and an alarm at the end of its own.
    private void CountDetection()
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
