using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>Scores each channel's mean at the start of a shot, where Z13 and Z24 are +1 until the X pair dephases them.</summary>
internal sealed class StartScorer
{
    /// <summary>After this many slices, about 1% of the initial state is left.</summary>
    public const int Slices = 6;

    private readonly Vector128<float>[] weights;
    private readonly Vector128<float> standardError;

    public StartScorer(SliceStatistics statistics)
    {
        weights = [.. Enumerable.Range(0, Slices).Select(slice => Vector128.Exp(-statistics.Decays * slice))];
        var squares = weights.Aggregate(Vector128<float>.Zero, (sum, weight) => sum + (weight * weight));
        standardError = Vector128.Sqrt(squares * (statistics.Noise + (statistics.SignalAtZero / 2)));
    }

    /// <param name="slices">The first span of a shot.</param>
    /// <param name="mean">Their mean.</param>
    /// <param name="scale">What gives each channel the expected size.</param>
    public Scores Score(ReadOnlySpan<Vector128<float>> slices, Vector128<float> mean, Vector128<float> scale)
    {
        var sum = Vector128<float>.Zero;
        for (int n = 0; n < weights.Length; n++)
        {
            sum += (slices[n] - mean) * weights[n];
        }

        return new Scores(sum * scale / standardError, Vector128<float>.One);
    }
}
