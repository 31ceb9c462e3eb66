namespace SyndromeMonitor.Calibration;

/// <summary>The resolution and the band in which a rig's spectra are taken.</summary>
/// <param name="Decimate">The ticks in a step.</param>
/// <param name="Length">The steps in a segment.</param>
/// <param name="Highest">The top of the band, in radians a step.</param>
/// <param name="Lags">Roughly how many steps the first of each pair is behind the second.</param>
internal readonly record struct SpectrumPlan(int Decimate, int Length, double Highest, PerPair Lags)
{
    // In units of γ: the signal's tail is under 1% of the noise at the top of the band, and a segment resolves its peak.
    private const double Band = 16;
    private const double SegmentDecays = 96;
    private const double MostDecayPerStep = 0.13;
    private const int LongestSegment = 2048;

    /// <summary>For these stretches and a rough γ per tick.</summary>
    public static SpectrumPlan For(Wiring wiring, Stretch[] stretches, double decay)
    {
        int decimate = (int)Math.Clamp(Math.Min(MostDecayPerStep / decay, stretches.UsualTicks() / 64.0), 1, 65536);
        var lags = PerPair.From(pair => wiring.Lags[wiring.Places[2 * pair]] / decimate);
        double wanted = Math.Max(SegmentDecays / (decay * decimate), 32 * Math.Max(Math.Abs(lags.C12), Math.Abs(lags.C34)));

        // A segment that nearly fills its stretch would waste the ends, where the window is low.
        double room = Math.Min(stretches.UsualTicks(), stretches.Ticks() / 16) / (double)decimate;
        int length = CrossSpectrum.LengthWithin(Math.Min(Math.Clamp(Math.Min(wanted, room / 3), 128, LongestSegment), room));
        return new SpectrumPlan(decimate, length, Math.Max(Band * decay * decimate, 100.0 / length), lags);
    }
}
