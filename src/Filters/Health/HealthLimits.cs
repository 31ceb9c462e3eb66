using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary><see cref="HealthSettings"/> as bounds on the moments of a stretch of normalised ticks.</summary>
internal sealed class HealthLimits
{
    /// <summary>So many equal samples in a row are no noise.</summary>
    public const int StuckTicks = 8;

    /// <summary>The same where no alarm has raised a doubt, and chance must be ruled out far more surely.</summary>
    public const int SurelyStuckTicks = 32;

    // Fewer samples than this can share an extreme value by chance on a coarse digitizer.
    private const int FewestClipped = 16;
    private readonly Vector128<float> variance, leastVariance, mostVariance, meanError;
    private readonly float mostClipped;
    private readonly bool checksDead;

    /// <param name="settings">The user's limits.</param>
    /// <param name="noiseVariance">τm/dt: the variance of a tick's white noise.</param>
    public HealthLimits(HealthSettings settings, PerChannel noiseVariance)
    {
        double Limit(double value) => settings.Enabled && value > 0 ? value : double.PositiveInfinity;
        Vector128<float> Each(Func<double, double> bound) => Vector128.Create(
            (float)bound(noiseVariance[0]), (float)bound(noiseVariance[1]), (float)bound(noiseVariance[2]), (float)bound(noiseVariance[3]));

        checksDead = settings.Enabled && settings.MinNoise > 0;
        variance = Each(noise => noise + 1);

        // Even unchecked, a sample must leave its square room in a float.
        LargestSample = Each(noise => Math.Min(1e15, Limit(settings.MaxSample) * Math.Sqrt(noise + 1)));

        // A fast digitizer behind a narrow amplifier sees less than τm/dt, so no more is asked than a tick of 0.1 τm has.
        leastVariance = Each(noise => settings.MinNoise * settings.MinNoise * (Math.Min(noise, 10) + 1));
        mostVariance = Each(noise => Math.Pow(Limit(settings.MaxNoise), 2) * (noise + 1));
        meanError = Each(noise => Limit(settings.MaxOffset) * Math.Sqrt(noise));
        mostClipped = (float)Limit(settings.MaxClipped);
        CrestSquared = (float)((2 * Math.Log(1 / Math.Min(0.1, mostClipped))) - 1);
    }

    public Vector128<float> LargestSample { get; }

    /// <summary>Gaussian noise clipped past the limit has its extremes within this many variances of its mean.</summary>
    public float CrestSquared { get; }

    /// <summary>Judges a window, or the fraction <paramref name="share"/> of one, on the channels whose bits are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SignalFault Judge(in Moments window, Vector128<float> clipped, uint dropouts, float share, uint channels)
    {
        var count = (float)window.Count;
        var scatter = window.Scatter;

        // A short stretch can be quiet by chance, the more so with coloured noise.
        uint dead = dropouts | Stuck(window) | (checksDead && share >= 0.5f ? Below(scatter, leastVariance * (share * count * share * count)) : 0);
        uint clipping = Below(Vector128.Create(float.MaxNative(FewestClipped, mostClipped * count)), clipped);
        uint noisy = window.Count >= StuckTicks ? Below(mostVariance * (count * count), scatter) : 0;
        uint offset = Offset(window);
        return ((dead | clipping | noisy | offset) & channels) == 0 ? default : First(dead, clipping, noisy, offset, channels);
    }

    /// <summary>Judges the few ticks before an alarm, which a fault may have caused before any window could show it.</summary>
    public SignalFault JudgeRecent(in Moments recent)
    {
        uint noisy = Below(mostVariance * (0.5f * Math.Max(recent.Count, StuckTicks)), recent.Squares);
        uint offset = Offset(recent);
        uint shifted = Below(recent.Variance, recent.Mean * recent.Mean);
        return First(Stuck(recent), 0, noisy & ~(offset & shifted), offset, 0b1111);
    }

    /// <summary>The channels that stand still for part of a chunk, as when a driver fills a lost buffer with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Dropouts(Signals chunk)
    {
        ref int rows = ref Unsafe.As<float, int>(ref chunk.Row(0));
        for (int start = 0; start + SurelyStuckTicks <= chunk.Length; start += 2 * SurelyStuckTicks)
        {
            ref int first = ref Unsafe.Add(ref rows, start);
            if (EndsAlike(ref first, 0) || EndsAlike(ref first, 1) || EndsAlike(ref first, 2) || EndsAlike(ref first, 3))
            {
                return StuckFrom(chunk, start);
            }
        }

        return 0;
    }

    /// <summary>The channels whose mean square is above <paramref name="factor"/> times the expected, or is no number.</summary>
    public uint Loud(in Moments moments, float factor) => ~Below(moments.Squares, variance * (factor * moments.Count)) & 0b1111;

    /// <summary>The channels that are too quiet to be alive.</summary>
    public uint Quiet(in Moments moments) => Below(moments.Variance, leastVariance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool EndsAlike(ref int ticks, int channel) =>
        Unsafe.Add(ref ticks, channel * Signals.Stride) == Unsafe.Add(ref ticks, (channel * Signals.Stride) + SurelyStuckTicks - 1);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private uint StuckFrom(Signals chunk, int start)
    {
        uint found = 0;
        for (; start + SurelyStuckTicks <= chunk.Length; start += 2 * SurelyStuckTicks)
        {
            found |= Stuck(Moments.Of(chunk.Slice(start, SurelyStuckTicks), VectorWidth.Bits128));
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Below(Vector128<float> a, Vector128<float> b) => Vector128.LessThan(a, b).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Stuck(in Moments moments) =>
        checksDead && moments.Count >= StuckTicks ? Vector128.Equals(moments.Low, moments.High).ExtractMostSignificantBits() : 0;

    // No state gives a mean beyond ±1, and a narrow amplifier does not change the noise of a mean.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Offset(in Moments moments) =>
        Below(Vector128.Create((float)moments.Count) + (meanError * MathF.Sqrt(moments.Count)), Vector128.Abs(moments.Sum));

    private static SignalFault First(uint dead, uint clipping, uint noisy, uint offset, uint channels)
    {
        var (kind, found) =
            (dead & channels) != 0 ? (FaultCause.DeadChannel, dead)
            : (clipping & channels) != 0 ? (FaultCause.Clipping, clipping)
            : (noisy & channels) != 0 ? (FaultCause.ExcessNoise, noisy)
            : (FaultCause.Offset, offset);
        return (found & channels) == 0 ? default : SignalFault.OnFirst(kind, found & channels);
    }
}
