using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>The sequential tests on the storage phase, and the recent levels that help to name a fault.</summary>
/// <remarks>
/// The limits are choices: a sound rig trips none in millions of shots, and a wrong one trips within some tens.
/// </remarks>
/// <param name="tolerance">For each pair, below 1 where the configured errors are so frequent that less must do.</param>
internal sealed class StorageTest(PerPair tolerance)
{
    // Each score is tested for this size against 0. They are below 1 to leave room for errors and a rough calibration.
    private const float WrongPairingSize = 0.7f;
    private const float WrongLayoutSize = 0.8f;

    // What a shot keeps of the running means: those of some 30 shots, and of 100 for the start, of which a shot shows little.
    private const float ScoreKept = 0.97f;
    private const float StartKept = 0.99f;
    private readonly SequentialTest inverted = new(limit: 12, toClear: 5, headStart: 5);

    public PairTest XPair { get; } = new(0, (float)tolerance.C12);

    public PairTest ZPair { get; } = new(1, (float)tolerance.C34);

    /// <summary>Trips where X12 is correlated with Z13, and X34 with Z24.</summary>
    public SequentialTest Parallel { get; } = new(limit: 12, toClear: 8);

    /// <summary>Trips where X12 is correlated with Z24, and X34 with Z13.</summary>
    public SequentialTest Crossed { get; } = new(limit: 12, toClear: 8);

    /// <summary>Trips where all four are correlated.</summary>
    public SequentialTest AllFour { get; } = new(limit: 13, toClear: 13);

    /// <summary>The running mean of the Z pair's score. It starts as that of qubits with few errors.</summary>
    public Score ZPairScore { get; private set; } = new(Sum: 8, Weight: 10);

    /// <summary>The running mean of <see cref="StorageEvidence.MeanProduct"/>.</summary>
    public Scores MeanProducts { get; private set; }

    /// <summary>The running mean of <see cref="StorageEvidence.Start"/>.</summary>
    public Scores Starts { get; private set; }

    public bool Tripped => XPair.Tripped || ZPair.Tripped || Parallel.Tripped || Crossed.Tripped || AllFour.Tripped;

    public bool StartsInverted => inverted.Tripped;

    public void Add(in StorageEvidence evidence)
    {
        XPair.Add(evidence);
        ZPair.Add(evidence);

        // A wrong pairing must beat both the right one and none.
        static float Odds(Scores pairing, int second) => (pairing[X12] + pairing[second]).LogOdds(WrongPairingSize);
        float right = Math.Max(0, Odds(evidence.Pair, Z13));
        Parallel.Add(Odds(evidence.Parallel, X34) - right);
        Crossed.Add(Odds(evidence.Crossed, X34) - right);
        AllFour.Add(evidence.AllFour.LogOdds(WrongLayoutSize));

        float start = (evidence.Start.Sum[Z13] + evidence.Start.Sum[Z24]) * EvidenceFits.StartScale;
        inverted.Add(new Score(start, evidence.Start.Weight[Z13]).LogOdds(-EvidenceFits.StartSize));

        ZPairScore = new Score(ZPairScore.Sum * ScoreKept, ZPairScore.Weight * ScoreKept) + evidence.Pair[Z13];
        MeanProducts = (MeanProducts * CodeDiagnosis.LevelKept) + evidence.MeanProduct;
        Starts = (Starts * StartKept) + evidence.Start;
    }
}
