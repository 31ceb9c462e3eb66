using System.Numerics;
using System.Runtime.Intrinsics;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Measures each channel's noise density, which should be τm, as an Allan variance. It keeps every averaging time in octaves and
/// uses the longest that has enough data, so that neither an offset nor a narrow amplifier misleads it.
/// </summary>
internal sealed class NoiseDensity
{
    // Longer averages would add few differences, and with fewer than 12 the variance is too rough to use.
    private const double LongestInTauM = 4;
    private const int FewestDifferences = 12;
    private const int MostOctaves = 24;

    // An amplifier can lower the density by nearly this factor at the times used, and a wrong gain or efficiency raise it.
    private const double MostDecrease = 4;
    private const double MostIncrease = 2.5;

    // The log odds at which a density counts as beyond those factors: chance gives them once in a million tries.
    private const double LeastLogOdds = 14;
    private readonly MeasurementSettings measurement;
    private readonly double slicePeriod;
    private readonly Vector128<float> expected;
    private readonly Vector128<float>[] unpaired;
    private readonly Octave[] ofShot, total;
    private uint slices;

    public NoiseDensity(MeasurementSettings measurement, double slicePeriod)
    {
        this.measurement = measurement;
        this.slicePeriod = slicePeriod;

        // The signal adds up to 2η·τm, and about half of that at these times.
        expected = PerLane(channel => measurement.TauM[channel] * (1 + measurement.Efficiency[channel]));
        int octaves = 1 + (int)Math.Clamp(Math.Log2(LongestInTauM * measurement.TauM.Max / slicePeriod), 0, MostOctaves);
        unpaired = new Vector128<float>[octaves];
        ofShot = new Octave[octaves];
        total = new Octave[octaves];
    }

    public void Clear() => Array.Clear(total);

    public void BeginShot()
    {
        Array.Clear(ofShot);
        slices = 0;
    }

    // As in binary counting: each octave holds one mean until its neighbour comes, and then carries the mean of both upward.
    public void Add(Vector128<float> mean)
    {
        int carries = Math.Min(unpaired.Length, BitOperations.TrailingZeroCount(~slices++));
        for (int octave = 0; octave < carries; octave++)
        {
            var difference = mean - unpaired[octave];
            ofShot[octave] += new Octave(difference * difference, 1);
            mean -= difference / 2;
        }

        if (carries < unpaired.Length)
        {
            unpaired[carries] = mean;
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

    /// <summary>Null if the noise fits τm. Else the one channel that does not, or none for several, and its τm.</summary>
    public (ChannelSet Channels, double TauM)? Misfit()
    {
        int octave = total.Length - 1;
        while (octave > 0 && total[octave].Count < FewestDifferences)
        {
            octave--;
        }

        var (squares, count) = total[octave];
        var density = squares * (float)(slicePeriod * (1 << octave) / (2 * count));
        var ratios = density / expected;
        double ratio = Vector128.Sum(ratios) / 4;
        ChannelSet off = default;
        for (int channel = 0; channel < 4; channel++)
        {
            if (IsOff(ratios[channel], count))
            {
                off |= ChannelSet.Of(channel);
            }
        }

        // One channel is named only where the others together fit.
        if (BitOperations.IsPow2(off.Bits) && ((4 * ratio) - ratios[off.First]) / 3 is > 1 / MostDecrease and < MostIncrease)
        {
            return (off, ratios[off.First] * measurement.TauM[off.First]);
        }

        return off != default || IsOff(ratio, 4 * count) ? (default(ChannelSet), ratio * measurement.TauM.Mean) : null;
    }

    // Chernoff's bound on a χ² of so many differences.
    private static bool IsOff(double ratio, long count)
    {
        double beyond = ratio / Math.Clamp(ratio, 1 / MostDecrease, MostIncrease);
        return count >= FewestDifferences && count / 2.0 * (beyond - 1 - Math.Log(beyond)) > LeastLogOdds;
    }

    private readonly record struct Octave(Vector128<float> Squares, long Count)
    {
        public static Octave operator +(Octave a, Octave b) => new(a.Squares + b.Squares, a.Count + b.Count);
    }
}
