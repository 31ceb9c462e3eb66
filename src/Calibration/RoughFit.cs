using SyndromeMonitor.Decoder;

namespace SyndromeMonitor.Calibration;

/// <summary>A first estimate of the rig, from the early part of each shot and without a look at its errors.</summary>
internal static class RoughFit
{
    // Lengths in units of 1/γ.
    private const double Sample = 1e5;
    private const double ShortStretch = 300;

    private const int ShortestBeginningTicks = 64;

    /// <exception cref="InputException">The recording is too short, or shows no two pairs of correlated channels.</exception>
    public static RigEstimate Run(StretchReader reader, MonitorSettings given, RawLevels whole)
    {
        var (early, pairs) = FindPairs(reader, given, whole);
        var wiring = Labelling.InOrderOf(given.Input.Channels, PairSurvey.Wiring(pairs), reader.Source);

        // The coherence is √(1 + 2η) times as wide as the signal.
        double decay = Math.Sqrt(pairs[0].Width * pairs[1].Width / 2);
        var input = wiring.Input(early, given.Input.SamplePeriod);
        return RigEstimate.Of(reader, wiring, input, early.Finite.UpTo(Sample / decay), decay);
    }

    private static (RawLevels Early, SharedSignal[] Pairs) FindPairs(StretchReader reader, MonitorSettings given, RawLevels whole)
    {
        double period = given.Input.SamplePeriod;
        var early = Beginnings(reader, whole, divisor: 2, end: (long?)given.StorageTicks);
        if (early.Ticks < PairSurvey.ShortestSegment)
        {
            throw Refusals.TooLittle(reader.Source, whole);
        }

        Refusals.CheckAlive(reader.Source, early);
        var pairs = PairSurvey.Find(reader, early, period) ?? throw Refusals.TooLittle(reader.Source, whole);

        // Errors make the correlation fade through a shot, and in a long one a single error can cancel all before it.
        long shotTicks = whole.Finite.UsualTicks();
        for (int divisor = 6; !PairSurvey.AreStrong(pairs) && shotTicks / divisor > ShortestBeginningTicks; divisor *= 3)
        {
            var earlier = Beginnings(reader, whole, divisor);
            if (PairSurvey.Find(reader, earlier, period) is { } found && PairSurvey.AreClearer(found, pairs))
            {
                // The fit gains more from long stretches than from a strong correlation, but it needs one for the delays.
                bool isShort = earlier.Finite.UsualTicks() * found.Min(pair => pair.Width) < ShortStretch;
                early = isShort && PairSurvey.AreSeen(pairs) ? early : earlier;
                pairs = found;
            }
        }

        Refusals.CheckCorrelated(reader.Source, pairs, whole.Ticks);
        return (early, pairs);
    }

    // 1/divisor of each shot, from a little after its start, which may hold a transient.
    private static RawLevels Beginnings(StretchReader reader, RawLevels whole, int divisor, long? end = null) =>
        new(reader, whole.Finite.Cut(shot => (shot.End / divisor / 16, end ?? (shot.End / divisor * 17 / 16))));
}
