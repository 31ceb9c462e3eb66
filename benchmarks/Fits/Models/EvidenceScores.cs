using MathNet.Numerics.Statistics;
using SyndromeMonitor.Detector;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Fits;

/// <summary>Measures each of the <see cref="EvidenceFits"/> on several rigs. The fit is their weighted mean.</summary>
internal static class EvidenceScores
{
    // Some of the figures are variances, so all take their errors from the scatter between batches.
    private const int Batches = 20;
    private const int ShotsInABatch = 500;
    private const double StorageInTauM = 64;
    private const double LateStartInTauM = 10;
    private const int BlockTicks = 128;
    private static readonly double[] Efficiencies = [0.2, 0.5, 1];
    private static readonly double[] Steps = [0.025, 0.1];

    private static readonly Quantity[] Quantities =
    [
        new(new(nameof(EvidenceFits.LayoutShare), EvidenceFits.LayoutShare), LayoutShare, Recording.WrongLayout),
        new(new(nameof(EvidenceFits.PeakShare), EvidenceFits.PeakShare), PeakShare),
        new(new(nameof(EvidenceFits.StartScale), EvidenceFits.StartScale), StartScale, Recording.LateStart),
        new(new(nameof(EvidenceFits.StartSize), EvidenceFits.StartSize), StartSize),
    ];

    private enum Recording
    {
        Correct,

        /// <summary>Planar blocks are read as interleaved.</summary>
        WrongLayout,

        /// <summary>It begins when the gauge qubit has forgotten its initial state.</summary>
        LateStart,
    }

    public static IEnumerable<FitProblem> Simulate(Sampling sampling) =>
        from quantity in Quantities
        let points = sampling.Run(
            SimulatedRig.Grid(Efficiencies, Steps), (rig, seed) => Simulate(rig, quantity, sampling.Scale(ShotsInABatch), seed))
        select new FitProblem($"{nameof(EvidenceFits)}.{quantity.Constant.Name}", [quantity.Constant], points);

    // The score is scaled so that it is 1 where the constant is right.
    private static double LayoutShare(StorageEvidence[] shots) =>
        EvidenceFits.LayoutShare * shots.Average(shot => shot.AllFour.Size);

    private static double PeakShare(StorageEvidence[] shots) =>
        shots.Select(shot => shot.Power[Z13].Size).Variance() / shots.Select(shot => shot.Peak[Z13].Size).Variance();

    private static double StartScale(StorageEvidence[] shots) => 1 / shots.Select(Start).StandardDeviation();

    private static double StartSize(StorageEvidence[] shots) => EvidenceFits.StartScale * shots.Average(Start);

    private static double Start(StorageEvidence shot) => shot.Start.Sum[Z13] + shot.Start.Sum[Z24];

    private static FitPoint Simulate(SimulatedRig rig, Quantity quantity, int shotsInABatch, ulong seed)
    {
        var batches = Shots(rig, quantity.Recording, seed).Chunk(shotsInABatch).Take(Batches);
        return new FitPoint($"{rig}", Measured.Mean([.. batches.Select(quantity.Measure)]), fit => fit[0]);
    }

    private static IEnumerable<StorageEvidence> Shots(SimulatedRig rig, Recording recording, ulong seed)
    {
        var plan = EvidencePlan.None with { Checks = new EvidenceSettings { Repeats = false } };
        var processor = rig.CreateProcessor(new DetectorSettings(), plan);
        var engine = rig.CreateEngine(seed);
        int blocks = (int)Math.Ceiling(StorageInTauM / rig.Step / BlockTicks);
        float[] block = new float[4 * BlockTicks];
        float[] skipped = new float[recording == Recording.LateStart ? 4 * (int)(LateStartInTauM / rig.Step) : 0];
        for (ulong shot = 0; ; shot++)
        {
            engine.Begin(shot);
            engine.Fill(skipped);
            processor.BeginShot();
            processor.Disarm();
            for (int index = 0; index < blocks; index++)
            {
                engine.Fill(block);
                var raw = SimulatedRig.Raw(recording == Recording.WrongLayout ? Planar(block) : block);
                int position = 0;
                processor.TryFind(raw, ref position, BlockTicks);
            }

            yield return processor.TakeEvidence(lastTick: (ulong)(blocks * BlockTicks) - 1)!.Value.Storage;
        }
    }

    private static float[] Planar(float[] interleaved)
    {
        float[] planar = new float[interleaved.Length];
        for (int index = 0; index < interleaved.Length; index++)
        {
            planar[(index % 4 * BlockTicks) + (index / 4)] = interleaved[index];
        }

        return planar;
    }

    /// <summary>A constant, how a batch of shots measures it, and how those are recorded.</summary>
    private sealed record Quantity(
        Constant Constant, Func<StorageEvidence[], double> Measure, Recording Recording = Recording.Correct);
}
