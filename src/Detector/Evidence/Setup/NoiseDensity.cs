using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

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

    // Where the channels stand at ±1, each error is a step, which longer averages would take for noise.
    private const double LongestOfParitiesInTauM = 1;

    // An amplifier can lower the density by nearly this factor at the times used, and a wrong gain or efficiency raise it.
    private const double MostDecrease = 4;
    private const double MostIncrease = 2.5;

    // The log odds at which a density counts as beyond those factors: chance gives them once in a million tries.
    private const double LeastLogOdds = 14;
    private readonly MeasurementSettings measurement;
    private readonly double slicePeriod, meanTauM;
    private readonly double[] expected;
    private readonly AllanVariance[] groups;

    public NoiseDensity(Code code, MeasurementSettings measurement, double slicePeriod)
    {
        this.measurement = measurement;
        this.slicePeriod = slicePeriod;
        meanTauM = measurement.TauM.Mean;

        // A signal that n other channels disturb adds up to 4η·τm/n, and about half of that at these times.
        double Signal(int channel) =>
            code.HasReadout ? 2 * measurement.Efficiency[channel] / code.Flipped(code.Gauge(channel)).Count : 0;
        expected = [.. code.AllChannels.Members.Select(channel => measurement.TauM[channel] * (1 + Signal(channel)))];
        double longest = (code.HasReadout ? LongestInTauM : LongestOfParitiesInTauM) * measurement.TauM.Max;
        int octaves = 1 + (int)Math.Clamp(Math.Log2(longest / slicePeriod), 0, MostOctaves);
        groups = [.. Enumerable.Range(0, ChannelGroups.CountFor(code.ChannelCount)).Select(_ => new AllanVariance(octaves))];
    }

    public void Clear()
    {
        foreach (var group in groups)
        {
            group.Clear();
        }
    }

    public void BeginShot()
    {
        foreach (var group in groups)
        {
            group.BeginShot();
        }
    }

    /// <summary>Takes the next slice of four channels.</summary>
    public void Add(int group, Vector128<float> slice) => groups[group].Add(slice);

    /// <inheritdoc cref="AllanVariance.EndShot"/>
    public void EndShot()
    {
        foreach (var group in groups)
        {
            group.EndShot();
        }
    }

    /// <summary>Null if the noise fits τm. Else the one channel that does not, or none for several, and its τm.</summary>
    public (ChannelSet Channels, double TauM)? Misfit()
    {
        int channels = expected.Length;
        long count = groups[0].Longest(FewestDifferences).Count;
        double sum = 0;
        ChannelSet off = default;
        for (int channel = 0; channel < channels; channel++)
        {
            sum += Ratio(channel);
            off |= IsOff(Ratio(channel), count) ? ChannelSet.Of(channel) : default;
        }

        // One channel is named only where the others together fit.
        if (off.Count == 1 && (sum - Ratio(off.First)) / (channels - 1) is > 1 / MostDecrease and < MostIncrease)
        {
            return (off, Ratio(off.First) * measurement.TauM[off.First]);
        }

        double ratio = sum / channels;
        return off != default || IsOff(ratio, channels * count) ? (default(ChannelSet), ratio * meanTauM) : null;
    }

    // Chernoff's bound on a χ² of so many differences.
    private static bool IsOff(double ratio, long count)
    {
        double beyond = ratio / Math.Clamp(ratio, 1 / MostDecrease, MostIncrease);
        return count >= FewestDifferences && count / 2.0 * (beyond - 1 - Math.Log(beyond)) > LeastLogOdds;
    }

    private double Ratio(int channel) =>
        groups[channel / ChannelGroups.Size].Longest(FewestDifferences).Density[channel % ChannelGroups.Size] * slicePeriod
        / expected[channel];
}
