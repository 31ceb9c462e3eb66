using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Measurements of something that a working code shows at size 1, in a form that adds up. Sum / Weight estimates the size, and
/// 1 / Weight is the variance of that estimate.
/// </summary>
internal readonly record struct Score(float Sum, float Weight)
{
    public float Size => Sum / Weight;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Score operator +(Score a, Score b) => new(a.Sum + b.Sum, a.Weight + b.Weight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Score operator *(Score a, float factor) => new(a.Sum * factor, a.Weight * factor);

    /// <summary>The log likelihood ratio of this size against none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float LogOdds(float size) => size * (Sum - (size * Weight / 2));
}

/// <summary>A <see cref="Score"/> for each of four channels or stabilizers.</summary>
internal readonly record struct Scores(Vector128<float> Sum, Vector128<float> Weight)
{
    /// <summary>With 0 in place of each sum that is no finite number.</summary>
    public Scores Finite => this with { Sum = Sum & Vector128.IsFinite(Sum) };

    public Score this[int channel] => new(Sum[channel], Weight[channel]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scores operator +(Scores a, Scores b) => new(a.Sum + b.Sum, a.Weight + b.Weight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scores operator *(Scores a, float factor) => new(a.Sum * factor, a.Weight * factor);
}
