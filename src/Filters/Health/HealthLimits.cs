using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SyndromeMonitor.Filters.ChannelMask;

namespace SyndromeMonitor.Filters;

/// <summary>
/// <see cref="HealthSettings"/> as bounds on the moments of a stretch of normalised ticks, for one group of four channels.
/// </summary>
internal sealed class HealthLimits
{
    /// <summary>So many equal samples in a row are no noise.</summary>
    public const int StuckTicks = 8;

    /// <summary>The same where there is no alarm to explain, and chance must be ruled out far more surely.</summary>
    public const int SurelyStuckTicks = 32;

    // Fewer samples than this can share an extreme value by chance on a coarse digitizer.
    private const int MinClippedSamples = 16;
    private readonly Vector128<float> variance, minVariance, maxVariance, meanError;
    private readonly float maxClipped;
    private readonly bool checksDead, isPair;

    /// <param name="code">Whose channels these are.</param>
    /// <param name="group">Which four of them.</param>
    /// <param name="settings">The user's limits.</param>
    /// <param name="noiseVariance">τm/dt: the variance of a tick's white noise.</param>
    public HealthLimits(Code code, int group, HealthSettings settings, PerChannel noiseVariance)
    {
        var channels = Enumerable.Range(group * ChannelGroups.Size, ChannelGroups.Size);
        double Limit(double value) => settings.Enabled && value > 0 ? value : double.PositiveInfinity;
        Vector128<float> Each(Func<double, double> bound) =>
            Vector128.Create([.. channels.Select(channel => (float)bound(noiseVariance[channel]))]);

        checksDead = settings.Enabled && settings.MinNoise > 0;
        isPair = code.AllChannels.Within(group).Count <= 2;
        variance = Each(noise => noise + 1);

        // Even unchecked, a sample must leave its square room in a float.
        LargestSample = Each(noise => Math.Min(1e15, Limit(settings.MaxSample) * Math.Sqrt(noise + 1)));

        // A fast digitizer behind a narrow amplifier sees less than τm/dt, so no more is asked than a tick of 0.1 τm has.
        // The signal itself varies only where gauge qubits move.
        double ofSignal = code.HasReadout ? 1 : 0;
        minVariance = Each(noise => settings.MinNoise * settings.MinNoise * (Math.Min(noise, 10) + ofSignal));
        maxVariance = Each(noise => Math.Pow(Limit(settings.MaxNoise), 2) * (noise + 1));
        meanError = Each(noise => Limit(settings.MaxOffset) * Math.Sqrt(noise));
        maxClipped = (float)Limit(settings.MaxClipped);
        CrestSquared = (float)((2 * Math.Log(1 / Math.Min(0.1, maxClipped))) - 1);
    }

    public Vector128<float> LargestSample { get; }

    /// <summary>Gaussian noise clipped past the limit has its extremes within this many variances of its mean.</summary>
    public float CrestSquared { get; }

    /// <summary>Whether a cause comes before another, or before none, in the order of <see cref="FirstFault"/>.</summary>
    public static bool Precedes(FaultCause cause, FaultCause other) => Rank(cause) < Rank(other);

    /// <summary>Checks some channels of a window, or of the fraction <paramref name="share"/> of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SignalFault Check(in Moments window, Vector128<float> clipped, ChannelSet dropouts, float share, ChannelSet channels)
    {
        var count = (float)window.Count;
        var scatter = window.Scatter;

        // A short stretch can be quiet by chance, the more so with coloured noise.
        var quiet = checksDead && share >= 0.5f ? Below(scatter, minVariance * (share * count * share * count)) : default;
        var dead = dropouts | Stuck(window) | quiet;
        var clipping = Below(Vector128.Create(float.MaxNative(MinClippedSamples, maxClipped * count)), clipped);
        var noisy = window.Count >= StuckTicks ? Below(maxVariance * (count * count), scatter) : default;
        var offset = Offset(window);
        var faulty = (dead | clipping | noisy | offset) & channels;
        return faulty.IsEmpty ? default : FirstFault(dead & channels, clipping & channels, noisy & channels, offset & channels);
    }

    /// <summary>Checks the few ticks before an alarm, which a fault may have caused before any window could show it.</summary>
    public SignalFault CheckRecent(in Moments recent, ChannelSet channels)
    {
        var noisy = Below(maxVariance * (0.5f * Math.Max(recent.Count, StuckTicks)), recent.Squares) & channels;
        var offset = Offset(recent) & channels;
        var shifted = Below(recent.Variance, recent.Mean * recent.Mean);
        return FirstFault(Stuck(recent) & channels, clipping: default, noisy.Except(offset & shifted), offset);
    }

    /// <summary>The channels that stand still for part of a chunk, as when a driver fills a lost buffer with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ChannelSet Dropouts(Signals chunk)
    {
        ref int rows = ref Unsafe.As<float, int>(ref chunk.Row(0));
        for (int start = 0; start + SurelyStuckTicks <= chunk.Length; start += 2 * SurelyStuckTicks)
        {
            ref int first = ref Unsafe.Add(ref rows, start);
            if (EndsMatch(ref first, 0) || EndsMatch(ref first, 1)
                || ((EndsMatch(ref first, 2) || EndsMatch(ref first, 3)) && !isPair))
            {
                return StuckFrom(chunk, start);
            }
        }

        return default;
    }

    /// <summary>The channels whose mean square is above <paramref name="factor"/> times the expected, or is no number.</summary>
    public ChannelSet Loud(in Moments moments, float factor) =>
        ChannelSet.FirstFew(ChannelGroups.Size).Except(Below(moments.Squares, variance * (factor * moments.Count)));

    /// <summary>The channels that are too quiet to be alive.</summary>
    public ChannelSet Quiet(in Moments moments) => Below(moments.Variance, minVariance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool EndsMatch(ref int ticks, int channel)
    {
        int row = channel * Signals.Stride;
        return Unsafe.Add(ref ticks, row) == Unsafe.Add(ref ticks, row + SurelyStuckTicks - 1);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ChannelSet StuckFrom(Signals chunk, int start)
    {
        ChannelSet found = default;
        for (; start + SurelyStuckTicks <= chunk.Length; start += 2 * SurelyStuckTicks)
        {
            found |= Stuck(Moments.Of(chunk.Slice(start, SurelyStuckTicks), VectorWidth.Bits128));
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ChannelSet Stuck(in Moments moments) =>
        checksDead && moments.Count >= StuckTicks ? Where(Vector128.Equals(moments.Low, moments.High)) : default;

    // No state gives a mean beyond ±1, and a narrow amplifier does not change the noise of a mean.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ChannelSet Offset(in Moments moments) =>
        Below(Vector128.Create((float)moments.Count) + (meanError * MathF.Sqrt(moments.Count)), Vector128.Abs(moments.Sum));

    private static int Rank(FaultCause cause) => cause switch
    {
        FaultCause.DeadChannel => 0,
        FaultCause.Clipping => 1,
        FaultCause.ExcessNoise => 2,
        FaultCause.Offset => 3,
        _ => 4,
    };

    // A dead or clipped channel often fails the later checks too, so the earliest names the cause best.
    private static SignalFault FirstFault(ChannelSet dead, ChannelSet clipping, ChannelSet noisy, ChannelSet offset)
    {
        if (!dead.IsEmpty)
        {
            return SignalFault.On(FaultCause.DeadChannel, dead.First);
        }

        if (!clipping.IsEmpty)
        {
            return SignalFault.On(FaultCause.Clipping, clipping.First);
        }

        if (!noisy.IsEmpty)
        {
            return SignalFault.On(FaultCause.ExcessNoise, noisy.First);
        }

        return offset.IsEmpty ? default : SignalFault.On(FaultCause.Offset, offset.First);
    }
}
