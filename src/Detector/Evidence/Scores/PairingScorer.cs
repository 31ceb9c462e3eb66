using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>For each channel, its products with the three others, summed over some slices.</summary>
internal readonly record struct Products(Vector128<float> Pair, Vector128<float> Parallel, Vector128<float> Crossed);

/// <summary>Scores the correlations in the three ways of pairing the channels, of which the code has only the first.</summary>
/// <remarks>
/// Errors flip the sign of a correlation, so each segment counts with the sign that the segments before it showed. Noise then
/// scores 0 on average, and a code nearly 1 unless errors come within a few τm of one another.
/// </remarks>
internal sealed class PairingScorer(SliceStatistics statistics, int mostSegments, int slicesInASegment, double slicesInTauM)
{
    /// <summary>The sign is followed as if errors flipped it at this rate, in 1/τm: that of qubits with a short T1.</summary>
    public const double FlipsPerTauM = 0.08;

    private readonly Products[] segments = new Products[mostSegments];
    private readonly float signKept = (float)Math.Exp(-2 * FlipsPerTauM * slicesInASegment / slicesInTauM);

    /// <summary>Fills the segments, and returns each channel's mean product with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector128<float> Multiply(ReadOnlySpan<Vector128<float>> slices, Vector128<float> mean)
    {
        var kept = Vector128.Create(statistics.Kept);
        float perSlice = 1f / slices.Length;
        Vector128<float> earlier = default;
        Vector128<float> power = default;
        for (int index = 0; !slices.IsEmpty; index++, slices = slices[slicesInASegment..])
        {
            Vector128<float> pair = default;
            Vector128<float> parallel = default;
            Vector128<float> crossed = default;
            foreach (var slice in slices[..slicesInASegment])
            {
                // Half of lag 0 and all earlier lags. The other channel's lane has the rest.
                var now = slice - mean;
                var weighted = Vector128.MultiplyAddEstimate(earlier, kept, now * 0.5f);
                pair = Vector128.MultiplyAddEstimate(now, SwapPartners(weighted), pair);
                parallel = Vector128.MultiplyAddEstimate(now, SwapParallel(weighted), parallel);
                crossed = Vector128.MultiplyAddEstimate(now, SwapCrossed(weighted), crossed);
                power = Vector128.MultiplyAddEstimate(now, weighted, power);
                earlier = Vector128.MultiplyAddEstimate(earlier, kept, now);
            }

            segments[index] = new(pair + SwapPartners(pair), parallel + SwapParallel(parallel), crossed + SwapCrossed(crossed));
        }

        return power * (2 * perSlice);
    }

    /// <summary>Scores the three ways of pairing the channels, and returns their plain sums.</summary>
    /// <param name="count">The number of segments that <see cref="Multiply"/> has filled.</param>
    /// <param name="unit">The factor for each channel that makes the code's product 1.</param>
    /// <param name="weight">1 over the variance of a segment in that unit.</param>
    /// <param name="evidence">Gets the scores.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Products Score(int count, Vector128<float> unit, Vector128<float> weight, ref StorageEvidence evidence)
    {
        var units = new Products(unit * SwapPartners(unit), unit * SwapParallel(unit), unit * SwapCrossed(unit));

        // A Kalman filter's gain, for a sign that is about half known.
        var gain = weight / (Vector128.Create(1.5f) + weight) * signKept;
        var kept = Vector128.Create(signKept) - gain;

        // The filter holds a steady sign at about half of its size.
        gain *= 2;
        SignFollower pair = default;
        SignFollower parallel = default;
        SignFollower crossed = default;
        foreach (ref readonly var segment in segments.AsSpan(0, count))
        {
            pair.Add(segment.Pair * units.Pair, kept, gain);
            parallel.Add(segment.Parallel * units.Parallel, kept, gain);
            crossed.Add(segment.Crossed * units.Crossed, kept, gain);
        }

        evidence.Pair += pair.Scores(weight);
        evidence.Parallel += parallel.Scores(weight);
        evidence.Crossed += crossed.Scores(weight);
        return new Products(pair.Total, parallel.Total, crossed.Total);
    }

    /// <summary>Scores the pairs over the first segments, with their signs and without rescaling.</summary>
    /// <param name="count">The number of segments.</param>
    /// <param name="product">The mean product that the code gives.</param>
    public Scores ScoreSigned(int count, Vector128<float> product)
    {
        var sum = Vector128<float>.Zero;
        foreach (ref readonly var segment in segments.AsSpan(0, count))
        {
            sum += segment.Pair;
        }

        var weight = product * product * (count * slicesInASegment) / statistics.ProductVariance;
        return new Scores(sum * product / statistics.ProductVariance, weight);
    }

    /// <summary>Sums a correlation, each value times the sign that those before it suggest.</summary>
    private struct SignFollower
    {
        public Vector128<float> Total;
        private Vector128<float> sign, agreement, certainty;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector128<float> value, Vector128<float> kept, Vector128<float> gain)
        {
            Total += value;
            agreement = Vector128.MultiplyAddEstimate(sign, value, agreement);
            certainty = Vector128.MultiplyAddEstimate(sign, sign, certainty);
            sign = Vector128.MultiplyAddEstimate(sign, kept, value * gain);
            sign = Vector128.ClampNative(sign, -Vector128<float>.One, Vector128<float>.One);
        }

        public readonly Scores Scores(Vector128<float> weight) => new(agreement * weight, certainty * weight);
    }
}
