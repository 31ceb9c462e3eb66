using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Turns each channel's steps into how much likelier they are if its value is −1 than if it is +1. This does not depend on the
/// tracker's state, and so is done for many steps at once.
/// </summary>
internal abstract class LikelihoodRatios
{
    public static LikelihoodRatios Create(TrackerDesign design, VectorWidth width) => width.Resolve() switch
    {
        VectorWidth.Bits512 => new LikelihoodRatios<Lanes512>(design),
        VectorWidth.Bits256 => new LikelihoodRatios<Lanes256>(design),
        _ => new LikelihoodRatios<Lanes128>(design),
    };

    public abstract void Reset();

    /// <summary>Reads these channels with the other sign from now on, after ignoring them for so many steps.</summary>
    public abstract void Flip(ChannelSet flipped, int ignoredSteps);

    /// <summary>The ratios of up to a chunk of steps, valid until the next call.</summary>
    public abstract Signals Of(Signals steps, bool readout);
}

/// <summary>Whitens the steps, bounds them and takes the exponential, at one vector width.</summary>
internal sealed class LikelihoodRatios<T>(TrackerDesign design) : LikelihoodRatios
    where T : unmanaged, ILanes<T>
{
    // The room for earlier steps in front of a chunk: a cache line, of which the taps reach the last four.
    private const int History = 16;

    // The exponential is a short series of this part of its argument, squared four times.
    private const float Part = 1f / 16;
    private readonly Signals recent = Signals.Allocate(design.Code.ChannelCount);
    private readonly Signals ratios = Signals.Allocate(design.Code.ChannelCount);
    private readonly ChannelModel[] channels = [.. design.Channels];
    private readonly int[] ignored = new int[design.Code.ChannelCount];
    private readonly ChannelSet readOut = design.Code.ZChannels;
    private ChannelSet negated;

    public override void Reset()
    {
        negated = default;
        for (int channel = 0; channel < channels.Length; channel++)
        {
            // The first steps lack the history to be whitened with.
            ignored[channel] = channels[channel].Taps.Length - 1;
            recent[channel][..History].Clear();
        }
    }

    public override void Flip(ChannelSet flipped, int ignoredSteps)
    {
        negated = new ChannelSet(negated.Bits ^ flipped.Bits);
        for (int channel = 0; channel < channels.Length; channel++)
        {
            ignored[channel] = Math.Max(ignored[channel], flipped.Contains(channel) ? ignoredSteps : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Signals Of(Signals steps, bool readout)
    {
        for (int channel = 0; channel < channels.Length; channel++)
        {
            ref readonly var model = ref channels[channel];
            int silent = steps.Length;
            if (!readout || readOut.Contains(channel))
            {
                ref float white = ref model.Taps.Length > 1 ? ref Whiten(channel, steps[channel]) : ref steps.Row(channel);
                float slope = (negated.Contains(channel) ? Part : -Part) * (readout ? model.ReadoutSlope : model.Slope);
                Exponentiate(ref white, slope, Part * model.MostLogRatio, ref ratios.Row(channel), steps.Length);
                silent = Math.Min(steps.Length, ignored[channel]);
                ignored[channel] -= silent;
            }

            if (silent > 0)
            {
                ratios[channel][..silent].Fill(1);
            }
        }

        return ratios.Slice(0, steps.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Exponentiate(ref float steps, float slope, float bound, ref float target, int count)
    {
        T one = T.All(1);
        for (int n = 0; n < count; n += T.Count)
        {
            T x = T.Min(T.Max(T.Load(ref steps, n) * T.All(slope), T.All(-bound)), T.All(bound));
            T sum = T.Fma(T.Fma(T.Fma(T.All(1f / 720), x, T.All(1f / 120)), x, T.All(1f / 24)), x, T.All(1f / 6));
            sum = T.Fma(T.Fma(T.Fma(sum, x, T.All(1f / 2)), x, one), x, one);
            sum *= sum;
            sum *= sum;
            sum *= sum;
            T.Store(sum * sum, ref target, n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ref float Whiten(int channel, ReadOnlySpan<float> steps)
    {
        float[] taps = channels[channel].Taps;
        ref float row = ref recent.Row(channel);
        ref float white = ref ratios.Row(channel);
        steps.CopyTo(recent[channel][History..]);
        for (int n = 0; n < steps.Length; n += T.Count)
        {
            T sum = default;
            for (int lag = 0; lag < taps.Length; lag++)
            {
                sum = T.Fma(T.All(taps[lag]), T.Load(ref row, History + n - lag), sum);
            }

            T.Store(sum, ref white, n);
        }

        Lanes128.Store(Lanes128.Load(ref row, History + steps.Length - 4), ref row, History - 4);
        return ref white;
    }
}
