using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Finds which channels are pairs. Not even the time scale is known, so it decimates ever more until their signal shows.
/// </summary>
internal static class PairSurvey
{
    public const double LeastSigmas = 6;
    public const int ShortestSegment = 32;
    private const int LongestSegment = 512;
    private const int MostSteps = 1 << 19;
    private const int ScaleStep = 8;
    private const int FewestSegments = 32;

    // A narrower peak of the coherence, in radians a step, is seen better at the next scale.
    private const double ResolvedWidth = 0.06;

    // Heights of that peak: one that crosstalk cannot explain, and one that errors can have lowered only a little.
    private const double AboveCrosstalkHeight = 0.33;
    private const double StrongHeight = 0.2;

    /// <summary>
    /// The two pairs that share the most, that of the stream's first channel first. Null if there is too little data to look.
    /// </summary>
    public static SharedSignal[]? Find(StretchReader reader, RawLevels levels, double samplePeriod)
    {
        var input = new Wiring([0, 1, 2, 3], [0, 0, 0, 0], [0, 0, 0, 0]).Input(levels, samplePeriod);
        double room = Math.Min(levels.Finite.UsualTicks(), 2.0 * levels.Ticks / FewestSegments);
        Scale? best = null;
        for (int decimate = 1; room / decimate >= ShortestSegment && decimate <= 4096; decimate *= ScaleStep)
        {
            int length = CrossSpectrum.LengthWithin(Math.Min(LongestSegment, room / decimate));
            var pairs = BestPairing(Spectrum(reader, input with { Decimate = decimate }, levels, length), decimate);
            if (best is null || IsBetter(pairs, best))
            {
                best = new Scale(pairs, IsResolved: pairs.All(pair => pair.Width * decimate > ResolvedWidth));
            }

            if (best.IsResolved && AreSeen(best.Pairs) && best.Pairs.All(pair => pair.Height > AboveCrosstalkHeight))
            {
                break;
            }
        }

        return best?.Pairs;
    }

    public static bool AreSeen(SharedSignal[] pairs) => Seen(pairs) == 2;

    /// <summary>Whether errors can have taken little from the correlations.</summary>
    public static bool AreStrong(SharedSignal[] pairs) => AreSeen(pairs) && pairs.All(pair => pair.Height > StrongHeight);

    public static bool AreClearer(SharedSignal[] pairs, SharedSignal[] than) =>
        AreSeen(pairs) && (!AreSeen(than) || pairs.Min(pair => pair.Sigmas) > than.Min(pair => pair.Sigmas));

    public static Wiring Wiring(SharedSignal[] pairs)
    {
        double[] angles = new double[4];
        double[] lags = new double[4];
        foreach (var pair in pairs)
        {
            (angles[pair.First], angles[pair.Second]) = pair.Angles;
            lags[pair.First] = pair.Lag;
            lags[pair.Second] = -pair.Lag;
        }

        return new Wiring([pairs[0].First, pairs[0].Second, pairs[1].First, pairs[1].Second], angles, lags);
    }

    // With I and Q, rows 4 to 7 are Q.
    private static CrossSpectrum Spectrum(StretchReader reader, InputSettings input, RawLevels levels, int length)
    {
        var stretches = levels.Finite.UpTo((double)MostSteps * input.Decimate);
        var inPhase = reader.Steps(input, stretches);
        var segments = input.IqAngle is null
            ? Segment.Cut(length, inPhase)
            : Segment.Cut(length, inPhase, reader.Steps(input with { IqAngle = Math.PI / 2 }, stretches, reader: 1));
        return new CrossSpectrum(length, Math.PI, levels.Columns, segments);
    }

    private static SharedSignal[] BestPairing(CrossSpectrum spectrum, int decimate)
    {
        SharedSignal Pair(int first, int second) => SharedSignal.Find(spectrum, first, second, decimate);
        SharedSignal[][] pairings = [[Pair(0, 1), Pair(2, 3)], [Pair(0, 2), Pair(1, 3)], [Pair(0, 3), Pair(1, 2)]];
        return pairings.MaxBy(Height)!;
    }

    private static bool IsBetter(SharedSignal[] coarser, Scale finer)
    {
        if (Seen(coarser) != Seen(finer.Pairs))
        {
            return Seen(coarser) > Seen(finer.Pairs);
        }

        return Height(coarser) > (finer.IsResolved ? 1.3 : 0.9) * Math.Abs(Height(finer.Pairs));
    }

    private static double Height(SharedSignal[] pairs) => pairs.Sum(pair => pair.Height);

    private static int Seen(SharedSignal[] pairs) => pairs.Count(pair => pair.Sigmas >= LeastSigmas);

    private sealed record Scale(SharedSignal[] Pairs, bool IsResolved);
}
