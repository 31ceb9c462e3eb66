using System.Numerics;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Measures each channel's noise density, which should be τm, as an Allan variance. It keeps every averaging time in octaves and
/// uses the longest that has enough data, so that neither an offset nor a narrow amplifier misleads it.
/// </summary>
internal sealed class NoiseDensity
{
    private const double LongestInTauM = 4;
    private const int FewestDifferences = 12;
    private const int MostOctaves = 24;

    // An amplifier can lower the density by nearly this factor at the times used, and a wrong gain or efficiency raise it.
    private const double MayBeLower = 4;
    private const double MayBeHigher = 2.5;

    // Beyond those factors, at log odds of this much.
    private const double Certainty = 14;
    private readonly MeasurementSettings measurement;
    private readonly double slicePeriod;
    private readonly Vector128<float>[] waiting;
    private readonly Octave[] ofShot, total;
    private uint slices;

    public NoiseDensity(MeasurementSettings measurement, double slicePeriod)
    {
        this.measurement = measurement;
        this.slicePeriod = slicePeriod;
        int octaves = 1 + (int)Math.Clamp(Math.Log2(LongestInTauM * measurement.TauM.Max / slicePeriod), 0, MostOctaves);
        waiting = new Vector128<float>[octaves];
        ofShot = new Octave[octaves];
        total = new Octave[octaves];
    }

    public void Clear() => Array.Clear(total);

    public void BeginShot()
    {
        Array.Clear(ofShot);
        slices = 0;
    }

    // As in counting: each octave holds one mean until its neighbour comes, and then carries the mean of both upward.
    public void Add(Vector128<float> mean)
    {
        int carries = Math.Min(waiting.Length, BitOperations.TrailingZeroCount(~slices++));
        for (int octave = 0; octave < carries; octave++)
        {
            var difference = mean - waiting[octave];
            ofShot[octave] += new Octave(difference * difference, 1);
            mean -= difference / 2;
        }

        if (carries < waiting.Length)
        {
            waiting[carries] = mean;
        }
    }

    /// <summary>Counts the shot. One that is not ended is left out.</summary>
    public void EndShot()
    {
        for (int octave = 0; octave < total.Length; octave++)
        {
            total[octave] += ofShot[octave];
        }
    }

    /// <summary>The channel that does not fit, as a bit, or 0 for several; and the τm that the noise suggests.</summary>
    public (uint Channels, double TauM)? Misfit()
    {
        int octave = total.Length - 1;
        while (octave > 0 && total[octave].Count < FewestDifferences)
        {
            octave--;
        }

        var (squares, count) = total[octave];
        var density = squares * (float)(slicePeriod * (1 << octave) / (2 * count));
        var ratios = density / Vector128.Create(Expected(0), Expected(1), Expected(2), Expected(3));
        double ratio = Vector128.Sum(ratios) / 4;
        int odd = 0;
        uint oddOnes = 0;
        for (int channel = 0; channel < 4; channel++)
        {
            if (IsOff(ratios[channel], count))
            {
                odd = channel;
                oddOnes |= 1u << channel;
            }
        }

        // One channel is named only where the others together fit.
        double others = ((4 * ratio) - ratios[odd]) / 3;
        if (BitOperations.IsPow2(oddOnes) && others is > 1 / MayBeLower and < MayBeHigher)
        {
            return (oddOnes, ratios[odd] * measurement.TauM[odd]);
        }

        return oddOnes != 0 || IsOff(ratio, 4 * count) ? (0, ratio * measurement.TauM.Mean) : null;
    }

    // Chernoff's bound on a χ² of so many differences.
    private static bool IsOff(double ratio, long count)
    {
        double beyond = ratio / Math.Clamp(ratio, 1 / MayBeLower, MayBeHigher);
        return count >= FewestDifferences && count / 2.0 * (beyond - 1 - Math.Log(beyond)) > Certainty;
    }

    // The signal adds up to 2η·τm, and about half of that at these times.
    private float Expected(int channel) => (float)(measurement.TauM[channel] * (1 + measurement.Efficiency[channel]));

    private readonly record struct Octave(Vector128<float> Squares, long Count)
    {
        public static Octave operator +(Octave a, Octave b) => new(a.Squares + b.Squares, a.Count + b.Count);
    }
}
