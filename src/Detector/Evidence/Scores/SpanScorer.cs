using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>Scores a span of slices for what a working code must show, and for what it must not.</summary>
/// <remarks>
/// Each channel's mean is taken off and its size scaled to the expected, so that neither offsets nor loud noise pass for signal.
/// </remarks>
internal sealed class SpanScorer
{
    /// <summary>How much of the start of a shot <see cref="StorageEvidence.Early"/> is taken over.</summary>
    public const double EarlyInTauM = 8;

    // A span is long enough to show the code, and short enough to score between two shots.
    private const double SpanInTauM = 64;
    private const int MostSlicesInASpan = 4096;

    // A segment has one sign of the correlation, so it is short beside the time between errors.
    private const double SegmentInTauM = 1.5;

    // In a shorter span, taking the mean off would take most of the signal too.
    private const double ShortestInTauM = 4;
    private readonly SliceStatistics statistics;
    private readonly PairingScorer pairings;
    private readonly LayoutScorer layout;
    private readonly PowerScorer powers;
    private readonly StartScorer start;
    private readonly int slicesInASegment, fewestSlices, earlySegments;

    public SpanScorer(SliceStatistics statistics, InputSettings input, MeasurementSettings measurement)
    {
        this.statistics = statistics;
        double slicesInTauM = Math.Min(measurement.TauM.Mean / statistics.Period, MostSlicesInASpan / SpanInTauM);
        slicesInASegment = (int)Math.Max(1, Math.Round(SegmentInTauM * slicesInTauM));
        fewestSlices = (int)Math.Max(StartScorer.Slices, ShortestInTauM * slicesInTauM);
        earlySegments = (int)Math.Max(1, Math.Round(EarlyInTauM * slicesInTauM / slicesInASegment));
        int segments = (int)Math.Ceiling(Math.Max(fewestSlices, SpanInTauM * slicesInTauM) / slicesInASegment);
        MostSlices = segments * slicesInASegment;

        pairings = new PairingScorer(statistics, segments, slicesInASegment, slicesInTauM);
        layout = new LayoutScorer(input, measurement);
        powers = new PowerScorer(statistics, slicesInASegment);
        start = new StartScorer(statistics);
    }

    public int MostSlices { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Vector128<float>> slices, bool atStart, ref StorageEvidence evidence)
    {
        int segments = slices.Length / slicesInASegment;
        slices = slices[..(segments * slicesInASegment)];
        if (slices.Length < fewestSlices)
        {
            return;
        }

        var mean = Sum(slices) / slices.Length;
        var power = pairings.Multiply(slices, mean);

        // Taking the mean off takes a little of every product with it.
        float lost = statistics.TotalWeight / slices.Length;
        var product = statistics.Product - (statistics.SignalAtZero * lost);
        var expectedPower = product + (statistics.Noise * (1 - lost));
        var scale = Vector128.Sqrt(expectedPower / power);
        if (!Vector128.LessThanAll(scale, Vector128.Create(float.MaxValue)))
        {
            return;
        }

        var unit = scale / Vector128.Sqrt(product * slicesInASegment);
        var weight = product * product * slicesInASegment / statistics.ProductVariance;
        var total = pairings.Score(segments, unit, weight, ref evidence);
        evidence.AllFour += layout.Score(total, segments, Vector128.Sum(product / expectedPower) / 4, Vector128.Sum(weight));

        powers.Add(slices, mean, ref evidence);
        evidence.MeanProduct += new Scores(Vector128.Abs(mean * SwapPartners(mean)), Vector128<float>.One);
        if (atStart)
        {
            evidence.Start = start.Score(slices, mean, scale);
            evidence.Early = pairings.ScoreSigned(Math.Min(segments, earlySegments), product);
        }
    }

    private static Vector128<float> Sum(ReadOnlySpan<Vector128<float>> slices)
    {
        var sum = Vector128<float>.Zero;
        foreach (var slice in slices)
        {
            sum += slice;
        }

        return sum;
    }
}
