using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The part of the Bayesian filter that does not depend on its state, and so is done for many steps at once: whitening, the
/// guard against loud channels, and cosh and sinh of each pair's evidence w = (±u/τu + v/τv)·dt.
/// </summary>
internal abstract class Evidence
{
    /// <summary>The first of a pair's four rows: cosh and sinh with the pair as in the code space, then with it flipped.</summary>
    public const int XRows = 0, ZRows = 4;

    public static Evidence Create(BayesDesign design, VectorWidth width) => width.Resolve() switch
    {
        VectorWidth.Bits512 => new Evidence<Lanes512>(design),
        VectorWidth.Bits256 => new Evidence<Lanes256>(design),
        _ => new Evidence<Lanes128>(design),
    };

    public abstract void Reset();

    /// <summary>
    /// The eight rows for these steps, valid until the next call. The X rows are of w/2, since they are applied twice.
    /// </summary>
    public abstract Signals Weigh(Signals steps, bool readout);
}

internal sealed class Evidence<T> : Evidence
    where T : unmanaged, ILanes<T>
{
    // Steps are gathered in windows counted from the shot's start, so that the cutting into blocks changes nothing.
    private const int Window = 64, History = 16;

    // The configured level counts as half a window of data, and the measured one is an average of at most this many.
    private const float PriorWindows = 0.5f, MemoryWindows = 128;

    // No healthy step of up to 0.2 τm comes near this, and it bounds what a spike can do.
    private const float MostEvidence = 4;
    private readonly Signals recent = Signals.Allocate(4), white = Signals.Allocate(4), rows = Signals.Allocate(8);
    private readonly float[][] taps;
    private readonly Vector128<float> nominalScale, storageSize, perMeanSquare;
    private Vector128<float> scale, loudness;
    private float windows;
    private int held;

    public Evidence(BayesDesign design)
    {
        static Vector128<float> Each(Func<int, double> value) =>
            Vector128.Create((float)value(0), (float)value(1), (float)value(2), (float)value(3));

        // Whitening must leave a steady signal as it is.
        static float[] Taps(IReadOnlyList<double> past) =>
            [.. past.Select(weight => -weight).Prepend(1).Select(tap => (float)(tap / (1 - past.Sum())))];

        taps = [.. design.Whitening.Select(Taps)];
        nominalScale = Each(channel => design.StepPeriod / design.Measurement.TauM[channel] / 4);
        storageSize = Each(channel => design.StepModel(channel / 2).Size);
        perMeanSquare = Each(channel => 1 / (Window * design.MeanSquare[channel]));
        Reset();
    }

    public override void Reset()
    {
        (scale, loudness, windows, held) = (nominalScale, Vector128<float>.One, PriorWindows, 0);
        for (int channel = 0; channel < 4; channel++)
        {
            recent[channel][..History].Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Signals Weigh(Signals steps, bool readout)
    {
        for (int done = 0; done < steps.Length;)
        {
            int count = Math.Min(steps.Length - done, Window - held);
            for (int channel = readout ? 2 : 0; channel < 4; channel++)
            {
                Whiten(channel, steps[channel].Slice(done, count));
            }

            var scales = scale * (readout ? Vector128.Create(0f, 0, 1, 1) : storageSize);
            WeighPair(0, scales, done, count);
            WeighPair(2, scales, done, count);
            (done, held) = (done + count, held + count);
            if (held == Window)
            {
                CloseWindow(readout);
            }
        }

        return rows.Slice(0, steps.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Whiten(int channel, ReadOnlySpan<float> steps)
    {
        float[] weights = taps[channel];
        if (weights.Length == 1)
        {
            steps.CopyTo(white[channel][held..]);
            return;
        }

        steps.CopyTo(recent[channel][(History + held)..]);
        for (int n = held; n < held + steps.Length; n += T.Count)
        {
            T sum = default;
            for (int lag = 0; lag < weights.Length; lag++)
            {
                sum = T.Fma(T.All(weights[lag]), T.Load(ref recent.Row(channel), History + n - lag), sum);
            }

            T.Store(sum, ref white.Row(channel), n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighPair(int channel, Vector128<float> scales, int start, int count)
    {
        ref float u = ref Unsafe.Add(ref white.Row(channel), held), v = ref Unsafe.Add(ref white.Row(channel + 1), held);
        T scaleU = T.All(scales[channel]), scaleV = T.All(scales[channel + 1]);
        int row = 2 * channel;
        for (int n = 0; n < count; n += T.Count)
        {
            T first = T.Load(ref u, n) * scaleU, second = T.Load(ref v, n) * scaleV;
            StoreCoshSinh(second + first, row, start + n);
            StoreCoshSinh(second - first, row + 2, start + n);
        }
    }

    // Taylor's series of w/4, good to 3e-7, and then the double-angle formulas: once for the X pair, twice for the Z pair.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StoreCoshSinh(T quarter, int row, int index)
    {
        quarter = T.Min(T.Max(quarter, T.All(-MostEvidence / 4)), T.All(MostEvidence / 4));
        T square = quarter * quarter, one = T.All(1);
        T cosh = T.Fma(T.Fma(T.All(1f / 40320), square, T.All(1f / 720)), square, T.All(1f / 24));
        T sinh = T.Fma(T.Fma(T.All(1f / 362880), square, T.All(1f / 5040)), square, T.All(1f / 120));
        cosh = T.Fma(T.Fma(cosh, square, T.All(1f / 2)), square, one);
        sinh = T.Fma(T.Fma(sinh, square, T.All(1f / 6)), square, one) * quarter;
        (cosh, sinh) = (T.Fma(sinh + sinh, sinh, one), (sinh + sinh) * cosh);
        if (row >= ZRows)
        {
            (cosh, sinh) = (T.Fma(sinh + sinh, sinh, one), (sinh + sinh) * cosh);
        }

        T.Store(cosh, ref rows.Row(row), index);
        T.Store(sinh, ref rows.Row(row + 1), index);
    }

    // Too high a gain would multiply the false alarms, so a loud channel is turned down. A quiet one is not turned up:
    // band-limited noise looks quiet, and is not.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CloseWindow(bool readout)
    {
        held = 0;
        for (int channel = 0; channel < 4; channel++)
        {
            Vector128.LoadUnsafe(ref recent.Row(channel), History + Window - 4).StoreUnsafe(ref recent.Row(channel), History - 4);
        }

        if (!readout)
        {
            var measured = ChannelFold.Across<T, FoldSum>(Squares(0), Squares(1), Squares(2), Squares(3)) * perMeanSquare;
            windows = Math.Min(windows + 1, MemoryWindows);

            // A burst must not deafen the detector for long after it.
            loudness += (Vector128.Min(measured, Vector128.Create(4f)) - loudness) / windows;

            // An excess within two standard errors is mostly chance, and heeding it would leave a right gain too low on average.
            var excess = Vector128.Max(loudness - Vector128<float>.One, Vector128<float>.Zero);
            var significance = excess * excess * (Window * windows / 8);
            significance *= significance;
            scale =
                nominalScale / Vector128.Sqrt(Vector128<float>.One + (excess * significance / (significance + Vector128<float>.One)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Squares(int channel)
    {
        T sum = default;
        for (int n = 0; n < Window; n += T.Count)
        {
            var value = T.Load(ref white.Row(channel), n);
            sum = T.Fma(value, value, sum);
        }

        return sum;
    }
}
