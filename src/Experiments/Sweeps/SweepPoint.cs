using SyndromeMonitor.Decoder;
using SyndromeMonitor.Design;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>
/// Consecutive shots from <paramref name="First"/> on, of which those at the places from <paramref name="From"/> up to
/// <paramref name="To"/> are counted. Earlier ones are run again, since drift and offset tracking carry over from shot to shot.
/// </summary>
internal readonly record struct Batch(ulong Seed, long First, long From, long To);

/// <summary>One combination of the swept keys' values.</summary>
/// <param name="Values">Those values, as text.</param>
/// <param name="Monitor">The monitor, with a storage time.</param>
/// <param name="Rig">The rig, with the same.</param>
/// <param name="IdealElectronics">Whether the engine's samples may go to the decoder as they are.</param>
internal sealed record SweepPoint(IReadOnlyList<string> Values, MonitorSettings Monitor, RigSettings Rig, bool IdealElectronics)
{
    // Changing these changes which shots a shard of a stored sweep has done.
    private const long BatchTicks = 4_000_000;
    private const long MaxBatchShots = 1000;

    /// <summary>Its own limit, in place of <see cref="SweepPlan.Shots"/>.</summary>
    public long? Shots { get; init; }

    public long StorageTicks => Rig.StorageTicks!.Value;

    /// <summary>The unit of work, which takes a few seconds at most.</summary>
    public long BatchShots
    {
        get
        {
            long shots = Math.Clamp(BatchTicks / (StorageTicks + Rig.ReadoutTicks), 1, MaxBatchShots);
            return Rig.Code.Corrects ? ClosedLoop.WholeGroups(Rig.Code, shots) : shots;
        }
    }

    // An early readout must wait for the end of the rig's block, and a batch of few shots would leave the lanes idle.
    private bool SuitsLanes =>
        IdealElectronics && !Rig.Model.UsesFullEngine && Monitor.Shot.OnSyndrome != SyndromePolicy.Decode
            && BatchShots >= GaugeBatch.Lanes;

    /// <summary>Every batch has a new rig and decoder, so nothing depends on what a thread did before.</summary>
    /// <exception cref="ArgumentException">The settings are impossible.</exception>
    public SweepCounts Run(Batch batch, CancellationToken cancellation)
    {
        if (Rig.Code.Corrects)
        {
            return RunClosedLoop(batch, cancellation);
        }

        return SuitsLanes && batch.To > 0 ? new LaneRig(this, batch).Run(cancellation) : RunOnRig(batch, cancellation);
    }

    private SweepCounts RunClosedLoop(Batch batch, CancellationToken cancellation)
    {
        var counts = new SweepCounts();
        var loop = new ClosedLoop(new MemorySetup(Monitor, Rig), batch.Seed);
        for (long place = 0; place < batch.To; place++)
        {
            var shot = loop.Run((ulong)(batch.First + place), cancellation);
            if (place >= batch.From)
            {
                counts.Add(shot);
            }
        }

        return counts;
    }

    private SweepCounts RunOnRig(Batch batch, CancellationToken cancellation)
    {
        var counts = new SweepCounts();
        ShotResult result = default;
        var rig = new VirtualRig(Rig with { Seed = batch.Seed }, reported => result = reported);
        var decoder = new ScoredDecoder(this, counts, command => rig.Handle(command));
        for (long place = 0; place < batch.To; place++)
        {
            rig.Begin((ulong)(batch.First + place));
            while (rig.IsMeasuring)
            {
                cancellation.ThrowIfCancellationRequested();
                decoder.Accept(rig.NextBlock());
            }

            rig.ReportUnanswered();
            decoder.EndShot(result, counted: place >= batch.From);
        }

        return counts;
    }
}
