using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Measurements of something that a working code shows at size 1, in a form that adds up. Sum / Weight estimates the size, and
/// 1 / Weight is the variance of that estimate.
/// </summary>
internal readonly record struct Score(float Sum, float Weight)
{
    public float Size => Sum / Weight;

    public static Score operator +(Score a, Score b) => new(a.Sum + b.Sum, a.Weight + b.Weight);

    /// <summary>The log likelihood ratio of this size against none.</summary>
    public float LogOdds(float size) => size * (Sum - (size * Weight / 2));
}

/// <summary>A <see cref="Score"/> for each channel.</summary>
internal readonly record struct Scores(Vector128<float> Sum, Vector128<float> Weight)
{
    /// <summary>With 0 in place of each sum that is no finite number.</summary>
    public Scores Finite => this with { Sum = Sum & Vector128.IsFinite(Sum) };

    public Score this[int channel] => new(Sum[channel], Weight[channel]);

    public static Scores operator +(Scores a, Scores b) => new(a.Sum + b.Sum, a.Weight + b.Weight);

    public static Scores operator *(Scores a, float factor) => new(a.Sum * factor, a.Weight * factor);
}

/// <summary>What the storage phase shows of the code. Whatever has no weight was not seen.</summary>
internal struct StorageEvidence
{
    /// <summary>Each channel's correlation with its partner, of either sign.</summary>
    public Scores Pair;

    /// <summary>The same between X12 and Z13, and between X34 and Z24, which the code does not have.</summary>
    public Scores Parallel;

    /// <summary>The same between X12 and Z24, and between X34 and Z13.</summary>
    public Scores Crossed;

    /// <summary>Each channel's power at low frequency beyond the configured noise. No error removes it.</summary>
    public Scores Power;

    /// <summary>The same beyond the noise that the channel has at high frequency, whatever the settings say.</summary>
    public Scores Peak;

    /// <summary>A correlation of all four with one another, at the size that the wrong layout gives.</summary>
    public Score AllFour;

    /// <summary>The product of the means of a channel and its partner, in size. It is 1 where only that pair is measured.</summary>
    public Scores Standing;

    /// <summary>Each channel's mean at the start of the shot, in standard errors.</summary>
    public Scores Start;

    /// <summary>Each channel's correlation with its partner at the start of the shot, with its sign and at the configured gains.</summary>
    public Scores Early;
}

/// <summary>How far the readout stands at ±1: the products of its neighbouring parts, which a flip of a qubit hardly lowers.</summary>
internal struct ReadoutEvidence
{
    /// <summary>The X channels' may be NaN.</summary>
    public Scores Whole;

    /// <summary>Of Z13 and Z24 together, at the two ends.</summary>
    public Score Head, Tail;
}

/// <summary>What a shot, or a stretch of a long one, shows of the code.</summary>
internal struct ShotEvidence
{
    public StorageEvidence Storage;
    public ReadoutEvidence Readout;
}
