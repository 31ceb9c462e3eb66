using System.Numerics;
using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The spectra that a rig gives. The channels of a pair share a signal with the correlation exp(−γ|t|), with opposite signs for
/// the part of the time that errors have flipped the pair, and each has white noise of density τm. They then pass crosstalk, a
/// filter, a delay and a gain. Times are in steps.
/// </summary>
internal sealed class RigModel(double[] values, CrosstalkStage stage, bool oneFilter = false)
{
    // Where each group of parameters begins in Values. Flipped is the share of the time for which each pair is flipped.
    public const int LogGains = 0;
    public const int LogTauMs = 4;
    public const int LogDecays = 8;
    public const int LagsInPair = 10;
    public const int LagBetweenPairs = 12;
    public const int Poles = 13;
    public const int Zeros = 17;
    public const int SecondPoles = 21;
    public const int LeaksInPair = 25;
    public const int UnevenLeaks = 27;
    public const int LeaksBetweenPairs = 29;
    public const int Flipped = 37;
    public const int Count = 39;

    private readonly double[] gains = [.. values[LogGains..LogTauMs].Select(Math.Exp)];
    private readonly double[] tauMs = [.. values[LogTauMs..LogDecays].Select(Math.Exp)];
    private readonly double[] leaks = [.. Enumerable.Range(0, 16).Select(at => LeakOf(values, at / 4, at % 4))];
    private readonly Lorentzian[] signals = [new(Math.Exp(values[LogDecays])), new(Math.Exp(values[LogDecays + 1]))];

    public IReadOnlyList<double> Values => values;

    public CrosstalkStage Stage => stage;

    /// <summary>Poles outside the unit circle would give the same power as inside, and a false delay.</summary>
    public bool IsStable => Enumerable.Range(0, 4).All(channel => values[Zeros + channel] > -1
        && values[SecondPoles + channel] > -1 && Math.Abs(values[Poles + channel]) + values[SecondPoles + channel] < 1);

    public double Gain(int channel) => gains[channel];

    public double TauM(int channel) => tauMs[channel];

    /// <summary>γ, which is the dephasing by the other pair's measurement, and by the errors that flip this pair.</summary>
    public double Decay(int pair) => Math.Exp(values[LogDecays + pair]);

    /// <summary>Only the sum of a pair's Γ = 1/(2ητm) shows in the signals, so its two channels get one η.</summary>
    /// <param name="pair">0 for X, 1 for Z.</param>
    /// <param name="otherFlips">The errors that flip the other pair in a step, which are no fault of the measurement.</param>
    public double Efficiency(int pair, double otherFlips = 0) =>
        ((1 / tauMs[2 * pair]) + (1 / tauMs[(2 * pair) + 1])) / (2 * (Decay(1 - pair) - otherFlips));

    public double Leak(int channel, int source) => leaks[(4 * channel) + source];

    /// <summary>At low frequency, with the filter's share.</summary>
    public double Delay(int channel) =>
        (channel / 2 * values[LagBetweenPairs]) + (values[LagsInPair + (channel / 2)] * (channel % 2 == 0 ? 0.5 : -0.5));

    public ChannelFilter Filter(int channel)
    {
        int own = oneFilter ? 0 : channel;
        return new(values[Poles + own], values[SecondPoles + own], values[Zeros + own]);
    }

    public RigModel With(IEnumerable<double> others) => new([.. others], stage, oneFilter);

    public RigModel With(int parameter, double value) => With(values.Select((old, index) => index == parameter ? value : old));

    /// <summary>The same with each pair flipped for this much more of the time.</summary>
    public RigModel WithFlipped(PerPair share) =>
        share == 0 ? this : With([.. values[..Flipped], values[Flipped] + share.C12, values[Flipped + 1] + share.C34]);

    /// <summary>The same with the first channel's filter on all four.</summary>
    public RigModel WithOneFilter() => new(values, stage, oneFilter: true);

    /// <summary>The channel's filter, 1 at zero frequency, with its delay.</summary>
    public Complex Response(int channel, double frequency) =>
        Response(channel, frequency, Complex.FromPolarCoordinates(1, -frequency));

    /// <summary>Fills a 4 × 4 matrix, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spectrum(double frequency, Span<Complex> matrix)
    {
        var back = Complex.FromPolarCoordinates(1, -frequency);
        Span<Complex> responses = stackalloc Complex[4];
        Span<Complex> paths = stackalloc Complex[16];
        Span<Complex> weighted = stackalloc Complex[16];
        for (int channel = 0; channel < 4; channel++)
        {
            responses[channel] = Response(channel, frequency, back);
        }

        for (int at = 0; at < 16; at++)
        {
            paths[at] = gains[at / 4] * leaks[at] * responses[stage == CrosstalkStage.BeforeDelay ? at / 4 : at % 4];
        }

        for (int at = 0; at < 16; at++)
        {
            double signal = signals[at % 4 / 2].At(back.Real);
            double sign = 1 - (2 * values[Flipped + (at % 4 / 2)]);
            weighted[at] = (paths[at] * (tauMs[at % 4] + signal)) + (paths[at ^ 1] * (signal * sign));
        }

        matrix.Clear();
        for (int at = 0; at < 16; at++)
        {
            for (int source = 0; source < 4; source++)
            {
                matrix[at] += weighted[(at & ~3) + source] * Complex.Conjugate(paths[(4 * (at % 4)) + source]);
            }
        }
    }

    private static double LeakOf(double[] values, int channel, int source)
    {
        int pair = channel / 2;
        if (source / 2 != pair)
        {
            return values[LeaksBetweenPairs + (2 * channel) + (source % 2)];
        }

        return source == channel ? 1 : values[LeaksInPair + pair] + ((source - channel) * values[UnevenLeaks + pair]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Response(int channel, double frequency, Complex back)
    {
        var filter = Filter(channel);
        return filter.Response(back) * Complex.FromPolarCoordinates(1, -frequency * (Delay(channel) - filter.Delay));
    }

    /// <summary>The spectrum of exp(−γ|t|) when each step is an average over its length.</summary>
    private readonly struct Lorentzian(double decay)
    {
        private readonly double ratio = Math.Exp(-decay);
        private readonly double height = Math.Pow(Math.Sinh(decay / 2) / (decay / 2), 2);
        private readonly double variance = 2 * (decay - 1 + Math.Exp(-decay)) / (decay * decay);

        public double At(double cosine) =>
            variance - height + (height * (1 - (ratio * ratio)) / (1 - (2 * ratio * cosine) + (ratio * ratio)));
    }
}
