using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>Scores the correlation of all four channels that planar blocks have when they are read as interleaved.</summary>
/// <remarks>
/// Swapped cables correlate the channels in only one of the two wrong pairings. Crosstalk does in both, but leaves the right
/// pairing stronger still.
/// </remarks>
internal sealed class LayoutScorer(InputSettings input, MeasurementSettings measurement)
{
    private readonly float correlation =
        (float)(EvidenceFits.LayoutShare * measurement.Efficiency.Mean / (2 + measurement.Efficiency.Mean));

    // The sign with which normalising passes on a signal that is the same in every column.
    private readonly Vector128<float> signs = PerLane(channel =>
        Math.CopySign(1, input.Gain[channel] * Math.Sin((input.IqAngle?[channel] ?? 0) + (Math.PI / 4))));

    /// <param name="total">The products, summed over the segments.</param>
    /// <param name="segments">Their number.</param>
    /// <param name="pairCorrelation">The correlation coefficient of the code's pairs, which is the products' unit.</param>
    /// <param name="weight">1 over the variance of a segment, summed over the channels.</param>
    public Score Score(in Products total, int segments, float pairCorrelation, float weight)
    {
        float parallel = Vector128.Sum(total.Parallel * SwapParallel(signs) * signs);
        float crossed = Vector128.Sum(total.Crossed * SwapCrossed(signs) * signs);
        float across = Math.Min(parallel, crossed) / (4 * segments);
        float within = Vector128.Sum(Vector128.Abs(total.Pair)) / (4 * segments);
        float size = correlation / pairCorrelation;
        float allWeight = weight * segments * size * size;
        return new Score((across - (Math.Max(0, within - across) / 2)) / size * allWeight, allWeight);
    }
}
