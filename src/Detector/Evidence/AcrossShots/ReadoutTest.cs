using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>The sequential tests that the readouts are at ±1: as a whole, and at either end.</summary>
/// <param name="tolerance">Below 1 where the configured errors are so frequent that less must do.</param>
internal sealed class ReadoutTest(float tolerance)
{
    // Errors lower the readout's level as they lower the Z pair's score. So it is tested for this share of that score, but
    // never for a size too small to tell from noise.
    private const float SizePerScore = 0.85f;
    private const float LeastSize = 0.3f;

    // A whole readout has enough data for a lower line than its two ends have.
    private const float WholeShare = 0.8f;

    // Once the whole readout is right again, the tests of its ends need only these log odds to clear.
    private const float EndsAfterWhole = 2;

    // The limits are choices, like those of the storage. They are higher, to leave room for qubits that flip in the readout.
    private readonly SequentialTest z13 = new(limit: 18, toClear: 6);
    private readonly SequentialTest z24 = new(limit: 18, toClear: 6);
    private readonly SequentialTest both = new(limit: 18, toClear: 6);
    private readonly SequentialTest head = new(limit: 18, toClear: 9);
    private readonly SequentialTest tail = new(limit: 18, toClear: 9);

    /// <summary>Each channel's mean score in the latest readouts.</summary>
    public Scores Levels { get; private set; }

    public float XLevel => (Levels[X12] + Levels[X34]).Size;

    public float ZLevel => (Levels[Z13] + Levels[Z24]).Size;

    public bool Tripped => WholeTripped || head.Tripped || tail.Tripped;

    private bool WholeTripped => z13.Tripped || z24.Tripped || both.Tripped;

    /// <param name="evidence">A shot's readout. It has no weight if the shot ended before it.</param>
    /// <param name="zPairScore">The Z pair's mean score in storage.</param>
    public void Add(in ReadoutEvidence evidence, float zPairScore)
    {
        if (evidence.Whole.Weight[Z13] > 0)
        {
            // No error puts a readout on the X channels, so none excuses a low one then.
            float expected = XLevel > CodeDiagnosis.MixedLevel ? 1 : Math.Max(LeastSize, SizePerScore * zPairScore);
            Test(evidence, Math.Min(tolerance, expected));
            Levels = (Levels * CodeDiagnosis.LevelKept) + evidence.Whole.Finite;
        }
    }

    public void Clear()
    {
        z13.Clear();
        z24.Clear();
        both.Clear();
        head.Clear();
        tail.Clear();
    }

    private void Test(in ReadoutEvidence evidence, float size)
    {
        bool wholeWasTripped = WholeTripped;
        z13.Add(-evidence.Whole[Z13].LogOdds(WholeShare * size));
        z24.Add(-evidence.Whole[Z24].LogOdds(WholeShare * size));
        both.Add(-(evidence.Whole[Z13] + evidence.Whole[Z24]).LogOdds(WholeShare * size));
        if (wholeWasTripped && !WholeTripped)
        {
            head.Cap(EndsAfterWhole);
            tail.Cap(EndsAfterWhole);
        }

        head.Add(-evidence.Head.LogOdds(size));
        tail.Add(-evidence.Tail.LogOdds(size));
    }
}
