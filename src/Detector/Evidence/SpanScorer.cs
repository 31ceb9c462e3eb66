using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Scores a span of slices for what a working code must show, and for what it must not.</summary>
/// <remarks>
/// Each channel's mean is taken off and its size scaled to the expected, so that neither offsets nor loud noise pass for a signal.
/// Errors flip the sign of a correlation, so each segment counts with the sign that the segments before it showed. Noise then
/// scores 0 on average, and a code nearly 1 unless errors come within a few τm of one another.
/// </remarks>
internal sealed class SpanScorer
{
    /// <summary>How much of the start of a shot <see cref="StorageEvidence.Early"/> is taken over.</summary>
    public const double EarlyInTauM = 8;

    private const double SpanInTauM = 64;
    private const double SegmentInTauM = 1.5;
    private const double ShortestInTauM = 4;
    private const int MostSlicesInASpan = 4096;
    private const int StartSlices = 6;

    // The sign is followed as if errors flipped it at this rate, in 1/τm.
    private const double FlipsPerTauM = 0.08;

    // The wrong layout puts four ticks of one channel side by side. They share this much of η/(2 + η) of their power.
    private const double LayoutShare = 0.65;
    private readonly SliceStatistics statistics;
    private readonly PowerScorer powers;
    private readonly Segment[] segments;
    private readonly Vector128<float>[] startWeights;
    private readonly Vector128<float> startError, layoutSigns;
    private readonly int slicesInASegment, fewestSlices, earlySegments;
    private readonly float signKept, layoutCorrelation;

    public SpanScorer(SliceStatistics statistics, InputSettings input, MeasurementSettings measurement)
    {
        this.statistics = statistics;
        double slicesInTauM = Math.Min(measurement.TauM.Mean / statistics.Period, MostSlicesInASpan / SpanInTauM);
        slicesInASegment = (int)Math.Max(1, Math.Round(SegmentInTauM * slicesInTauM));
        fewestSlices = (int)Math.Max(StartSlices, ShortestInTauM * slicesInTauM);
        segments = new Segment[(int)Math.Ceiling(Math.Max(fewestSlices, SpanInTauM * slicesInTauM) / slicesInASegment)];
        earlySegments = (int)Math.Max(1, Math.Round(EarlyInTauM * slicesInTauM / slicesInASegment));
        signKept = (float)Math.Exp(-2 * FlipsPerTauM * slicesInASegment / slicesInTauM);

        powers = new PowerScorer(statistics, slicesInASegment);

        startWeights = [.. Enumerable.Range(0, StartSlices).Select(slice => Vector128.Exp(-statistics.Decays * slice))];
        var squares = startWeights.Aggregate(Vector128<float>.Zero, (sum, weight) => sum + (weight * weight));
        startError = Vector128.Sqrt(squares * (statistics.Noise + (statistics.SignalAtRest / 2)));

        double eta = measurement.Efficiency.Mean;
        layoutCorrelation = (float)(LayoutShare * eta / (2 + eta));
        layoutSigns = SliceStatistics.Each(channel =>
            Math.CopySign(1, input.Gain[channel] * Math.Sin((input.IqAngle?[channel] ?? 0) + (Math.PI / 4))));
    }

    public int MostSlices => segments.Length * slicesInASegment;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Vector128<float>> slices, bool atStart, ref StorageEvidence evidence)
    {
        int count = slices.Length / slicesInASegment;
        slices = slices[..(count * slicesInASegment)];
        if (slices.Length < fewestSlices)
        {
            return;
        }

        var mean = Sum(slices) / slices.Length;
        var power = Multiply(slices, mean);

        // Taking the mean off takes a little of every product with it.
        float lost = statistics.TotalWeight / slices.Length;
        var product = statistics.Product - (statistics.SignalAtRest * lost);
        var expectedPower = product + (statistics.Noise * (1 - lost));
        var scale = Vector128.Sqrt(expectedPower / power);
        if (!Vector128.LessThanAll(scale, Vector128.Create(float.MaxValue)))
        {
            return;
        }

        var used = segments.AsSpan(0, count);
        var unit = scale / Vector128.Sqrt(product * slicesInASegment);
        var weight = product * product * slicesInASegment / statistics.ProductVariance;
        var units = new Segment(unit * Partner(unit), unit * Parallel(unit), unit * Crossed(unit));
        var total = FollowSigns(used, units, weight, ref evidence);
        evidence.AllFour += ScoreAllFour(total, count, Vector128.Sum(product / expectedPower) / 4, Vector128.Sum(weight));

        powers.Add(slices, mean, ref evidence);
        evidence.Standing += new Scores(Vector128.Abs(mean * Partner(mean)), Vector128<float>.One);
        if (atStart)
        {
            evidence.Start = new Scores(Start(slices, mean) * scale / startError, Vector128<float>.One);
            evidence.Early = Early(used[..Math.Min(count, earlySegments)], product);
        }
    }

    private static Vector128<float> Partner(Vector128<float> values) => Vector128.Shuffle(values, Vector128.Create(1, 0, 3, 2));

    private static Vector128<float> Parallel(Vector128<float> values) => Vector128.Shuffle(values, Vector128.Create(2, 3, 0, 1));

    private static Vector128<float> Crossed(Vector128<float> values) => Vector128.Shuffle(values, Vector128.Create(3, 2, 1, 0));

    private static Vector128<float> Sum(ReadOnlySpan<Vector128<float>> slices)
    {
        var sum = Vector128<float>.Zero;
        foreach (var slice in slices)
        {
            sum += slice;
        }

        return sum;
    }

    /// <summary>Fills the segments, and returns each channel's mean product with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector128<float> Multiply(ReadOnlySpan<Vector128<float>> slices, Vector128<float> mean)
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
                pair = Vector128.MultiplyAddEstimate(now, Partner(weighted), pair);
                parallel = Vector128.MultiplyAddEstimate(now, Parallel(weighted), parallel);
                crossed = Vector128.MultiplyAddEstimate(now, Crossed(weighted), crossed);
                power = Vector128.MultiplyAddEstimate(now, weighted, power);
                earlier = Vector128.MultiplyAddEstimate(earlier, kept, now);
            }

            segments[index] = new Segment(pair + Partner(pair), parallel + Parallel(parallel), crossed + Crossed(crossed));
        }

        return power * (2 * perSlice);
    }

    /// <summary>Scores the three ways of pairing the channels, and returns their plain sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Segment FollowSigns(ReadOnlySpan<Segment> used, in Segment units, Vector128<float> weight, ref StorageEvidence evidence)
    {
        // A Kalman filter's gain, for a sign that is about half known.
        var gain = weight / (Vector128.Create(1.5f) + weight) * signKept;
        var kept = Vector128.Create(signKept) - gain;

        // The filter holds a steady sign at about half of its size.
        gain *= 2;
        SignFollower pair = default;
        SignFollower parallel = default;
        SignFollower crossed = default;
        foreach (ref readonly var segment in used)
        {
            pair.Add(segment.Pair * units.Pair, kept, gain);
            parallel.Add(segment.Parallel * units.Parallel, kept, gain);
            crossed.Add(segment.Crossed * units.Crossed, kept, gain);
        }

        evidence.Pair += pair.Scores(weight);
        evidence.Parallel += parallel.Scores(weight);
        evidence.Crossed += crossed.Scores(weight);
        return new Segment(pair.Total, parallel.Total, crossed.Total);
    }

    // Swapped cables correlate the channels in only one of the two wrong ways. Crosstalk does in both, but leaves the pairs above.
    private Score ScoreAllFour(in Segment total, int count, float pairCorrelation, float weight)
    {
        float parallel = Vector128.Sum(total.Parallel * Parallel(layoutSigns) * layoutSigns);
        float crossed = Vector128.Sum(total.Crossed * Crossed(layoutSigns) * layoutSigns);
        float across = Math.Min(parallel, crossed) / (4 * count);
        float within = Vector128.Sum(Vector128.Abs(total.Pair)) / (4 * count);
        float size = layoutCorrelation / pairCorrelation;
        float allWeight = weight * count * size * size;
        return new Score((across - (Math.Max(0, within - across) / 2)) / size * allWeight, allWeight);
    }

    private Vector128<float> Start(ReadOnlySpan<Vector128<float>> slices, Vector128<float> mean)
    {
        var sum = Vector128<float>.Zero;
        for (int n = 0; n < startWeights.Length; n++)
        {
            sum += (slices[n] - mean) * startWeights[n];
        }

        return sum;
    }

    private Scores Early(ReadOnlySpan<Segment> first, Vector128<float> product)
    {
        var sum = Vector128<float>.Zero;
        foreach (ref readonly var segment in first)
        {
            sum += segment.Pair;
        }

        var weight = product * product * (first.Length * slicesInASegment) / statistics.ProductVariance;
        return new Scores(sum * product / statistics.ProductVariance, weight);
    }

    /// <summary>For each channel, its products with the three others, summed over some slices.</summary>
    private readonly record struct Segment(Vector128<float> Pair, Vector128<float> Parallel, Vector128<float> Crossed);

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
