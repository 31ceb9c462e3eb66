namespace SyndromeMonitor.Calibration;

/// <summary>
/// Finds the pairs with nothing known, not even the time scale: it looks at ever coarser ones until their signal is plain.
/// </summary>
internal static class PairSurvey
{
    public const double LeastSigmas = 6;
    public const int ShortestSegment = 32;
    private const int LongestSegment = 512;
    private const int MostSteps = 1 << 19;
    private const int ScaleStep = 8;
    private const int FewestSegments = 32;

    // A narrower peak, in radians a step, is seen better at the next scale; a lower one may be crosstalk on top of that.
    private const double WellResolved = 0.06;
    private const double SurelyNoCrosstalk = 0.33;
    private const double PlainHeight = 0.2;

    /// <summary>
    /// The two pairs that share the most, that of the stream's first channel first. Null if there is too little data to look.
    /// </summary>
    public static SharedSignal[]? Find(StretchReader reader, RawLevels levels, double samplePeriod)
    {
        var input = new Wiring([0, 1, 2, 3], [0, 0, 0, 0], [0, 0, 0, 0]).Input(levels, samplePeriod);
        double room = Math.Min(levels.Finite.UsualTicks(), 2.0 * levels.Ticks / FewestSegments);
        (SharedSignal[] Pairs, bool Resolved)? best = null;
        for (int decimate = 1; room / decimate >= ShortestSegment && decimate <= 4096; decimate *= ScaleStep)
        {
            var stretches = levels.Finite.UpTo((double)MostSteps * decimate);
            var inPhase = reader.Steps(input with { Decimate = decimate }, stretches);
            int length = CrossSpectrum.LengthWithin(Math.Min(LongestSegment, room / decimate));
            var segments = input.IqAngle is null ? Segment.Cut(length, inPhase) : Segment.Cut(
                length, inPhase, reader.Steps(input with { Decimate = decimate, IqAngle = Math.PI / 2 }, stretches, reader: 1));
            var spectrum = new CrossSpectrum(length, Math.PI, levels.Columns, segments);
            var found = new[] { (1, 2, 3), (2, 1, 3), (3, 1, 2) }
                .Select(way => new[] { SharedSignal.Find(spectrum, 0, way.Item1, decimate),
                    SharedSignal.Find(spectrum, way.Item2, way.Item3, decimate) })
                .MaxBy(Height)!;
            if (best is not var (earlier, resolved) || Seen(found) > Seen(earlier)
                || (Seen(found) == Seen(earlier) && Height(found) > (resolved ? 1.3 : 0.9) * Math.Abs(Height(earlier))))
            {
                best = (found, found.All(pair => pair.Width * decimate > WellResolved));
            }

            if (best is (var pairs, true) && AreSeen(pairs) && pairs.All(pair => pair.Height > SurelyNoCrosstalk))
            {
                break;
            }
        }

        return best?.Pairs;
    }

    public static bool AreSeen(SharedSignal[] pairs) => Seen(pairs) == 2;

    /// <summary>Whether errors can have taken little from the correlations.</summary>
    public static bool ArePlain(SharedSignal[] pairs) => AreSeen(pairs) && pairs.All(pair => pair.Height > PlainHeight);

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

    private static double Height(SharedSignal[] pairs) => pairs.Sum(pair => pair.Height);

    private static int Seen(SharedSignal[] pairs) => pairs.Count(pair => pair.Sigmas >= LeastSigmas);
}
