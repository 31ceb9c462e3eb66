using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The part of the Bayesian filter that does not depend on its state, and so is done for many steps at once: whitening, the
/// guard against loud channels, and the linear map that each pair's evidence w = (±u/τu + v/τv)·dt makes of a gauge qubit.
/// </summary>
internal abstract class Evidence
{
    public static Evidence Create(BayesDesign design, VectorWidth width) => width.Resolve() switch
    {
        VectorWidth.Bits512 => new Evidence<Lanes512>(design),
        VectorWidth.Bits256 => new Evidence<Lanes256>(design),
        _ => new Evidence<Lanes128>(design),
    };

    public abstract void Reset();

    /// <summary>The maps of up to a chunk of steps, valid until the next call.</summary>
    public abstract StepMaps Weigh(Signals steps, bool readout);
}

internal sealed class Evidence<T> : Evidence
    where T : unmanaged, ILanes<T>
{
    // Steps are gathered in windows counted from the shot's start, so that the cutting into blocks changes nothing.
    private const int Window = 64;
    private const int History = 16;

    // The configured level counts as half a window of data, and the measured one is an average of at most this many.
    private const float PriorWindows = 0.5f;
    private const float MemoryWindows = 128;

    // No healthy step of up to 0.2 τm comes near this, and it bounds what a spike can do.
    private const float MostEvidence = 4;

    // Rounding must never push a gauge qubit out of its Bloch sphere, where weights could turn negative.
    private const float MostCoherence = 1 - 2e-6f;

    // With the X pair off, nothing disturbs z, and x no longer matters.
    private static readonly Coherences InReadout = new(OfX: 0, OfZ: MostCoherence);
    private readonly Signals recent = Signals.Allocate(4);
    private readonly Signals white = Signals.Allocate(4);
    private readonly StepMaps maps = StepMaps.Allocate();
    private readonly Aligned<Orders> orders = new(new Orders());
    private readonly Coherences inStorage;
    private readonly Vector128<float>[] scales = new Vector128<float>[(Signals.MaxChunk / Window) + 1];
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
        inStorage = new Coherences(
            OfX: Math.Min(MostCoherence, (float)design.StepModel(0).Coherence),
            OfZ: Math.Min(MostCoherence, (float)Math.Sqrt(design.StepModel(1).Coherence)));
        Reset();
    }

    public override void Reset()
    {
        scale = nominalScale;
        loudness = Vector128<float>.One;
        windows = PriorWindows;
        held = 0;
        for (int channel = 0; channel < 4; channel++)
        {
            recent[channel][..History].Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override StepMaps Weigh(Signals steps, bool readout)
    {
        var weighed = maps.First(steps.Length);
        var sizes = readout ? Vector128.Create(0f, 0, 1, 1) : storageSize;
        int first = held;
        int end = held + steps.Length;
        if (readout)
        {
            white[0][first..end].Clear();
            white[1][first..end].Clear();
        }

        // A window's scale takes long to work out, so all come before any is used.
        for (int from = first, to; from < end; from = to)
        {
            to = Math.Min(end, (from | (Window - 1)) + 1);
            scales[from / Window] = scale * sizes;
            for (int channel = readout ? 2 : 0; channel < 4; channel++)
            {
                Whiten(channel, steps[channel][(from - first)..(to - first)], from);
            }

            if (to % Window == 0)
            {
                CloseWindow(to - Window, readout);
            }
        }

        for (int from = first, to; from < end; from = to)
        {
            to = Math.Min(end, (from | (Window - 1)) + 1);
            GatherEvidence(scales[from / Window], from, to - from, ref maps.At(from - first));
        }

        MakeMaps(readout ? InReadout : inStorage, steps.Length);
        KeepOpenWindow(end);
        return weighed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepOpenWindow(int end)
    {
        held = end % Window;
        for (int channel = 0; channel < 4 && end > Window && held > 0; channel++)
        {
            white[channel][(end - held)..end].CopyTo(white[channel]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Whiten(int channel, ReadOnlySpan<float> steps, int start)
    {
        float[] weights = taps[channel];
        if (weights.Length == 1)
        {
            // Whole vectors, since the rows have room after their ends, and a call to copy costs more than a window does.
            for (int n = 0; n < steps.Length; n += T.Count)
            {
                T.Store(T.Load(ref MemoryMarshal.GetReference(steps), n), ref white.Row(channel), start + n);
            }

            return;
        }

        int place = History + (start % Window);
        steps.CopyTo(recent[channel][place..]);
        for (int n = 0; n < steps.Length; n += T.Count)
        {
            T sum = default;
            for (int lag = 0; lag < weights.Length; lag++)
            {
                sum = T.Fma(T.All(weights[lag]), T.Load(ref recent.Row(channel), place + n - lag), sum);
            }

            T.Store(sum, ref white.Row(channel), start + n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void GatherEvidence(Vector128<float> factors, int start, int count, ref float evidence)
    {
        ref readonly var order = ref orders.Value;
        ref float steps = ref Unsafe.Add(ref white.Row(0), start);
        for (int n = 0; n < count; n += T.Count)
        {
            T x12 = T.Permute(T.Load(ref steps, n), order.OfSteps) * T.All(factors[0]);
            T x34 = T.Permute(T.Load(ref steps, n + Signals.Stride), order.OfSteps) * T.All(factors[1]);
            T z13 = T.Permute(T.Load(ref steps, n + (2 * Signals.Stride)), order.OfSteps) * T.All(factors[2]);
            T z24 = T.Permute(T.Load(ref steps, n + (3 * Signals.Stride)), order.OfSteps) * T.All(factors[3]);

            // The X pair is measured in two halves, before and after the Z pair.
            T half = T.All(0.5f);
            var quarters = new Tile<T>(Bound(x34 + x12) * half, Bound(x34 - x12) * half, Bound(z24 + z13), Bound(z24 - z13));
            quarters.Transpose().Store(ref evidence, 4 * n);
        }
    }

    // In two short loops, of which the processor can have many rounds under way.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MakeMaps(Coherences coherences, int count)
    {
        ref readonly var order = ref orders.Value;
        ref float first = ref maps.At(0);
        for (nint n = 0; n < 4 * count; n += T.Count)
        {
            CoshSinh(T.Load(ref first, n), out T cosh, out T sinh);
            T.Store(cosh, ref first, n);
            T.Store(sinh, ref first, n + (nint)StepMaps.PX);
        }

        T keptOfX = T.All(coherences.OfX);
        T keptOfZ = T.All(coherences.OfZ);
        T keptOfZTwice = keptOfZ * keptOfZ;
        for (nint n = 0; n < 4 * count; n += T.Count)
        {
            ref float map = ref Unsafe.Add(ref first, n);
            T cosh = T.Load(ref map, 0);
            T sinh = T.Load(ref map, (nint)StepMaps.PX);
            T coshX = T.Permute(cosh, order.OfXPair);
            T sinhX = T.Permute(sinh, order.OfXPair);
            T coshZ = T.Permute(cosh, order.OfZPair);
            T sinhZ = T.Permute(sinh, order.OfZPair);

            // Bayes' rule for x is (P, X, Z) → (cosh·P + sinh·X, sinh·P + cosh·X, kept·Z), and likewise for z. This is x, z, x.
            T coshSquared = coshX * coshX;
            T sinhSquared = sinhX * sinhX;
            T across = sinhZ * keptOfZ;
            T.Store(T.Fma(coshSquared, coshZ, sinhSquared * keptOfX), ref map, (nint)StepMaps.PP);
            T.Store(coshX * sinhX * (coshZ + keptOfX), ref map, (nint)StepMaps.PX);
            T.Store(coshX * across, ref map, (nint)StepMaps.PZ);
            T.Store(T.Fma(sinhSquared, coshZ, coshSquared * keptOfX), ref map, (nint)StepMaps.XX);
            T.Store(sinhX * across, ref map, (nint)StepMaps.XZ);
            T.Store(coshZ * keptOfZTwice, ref map, (nint)StepMaps.ZZ);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Bound(T quarter) => T.Min(T.Max(quarter, T.All(-MostEvidence / 4)), T.All(MostEvidence / 4));

    // Taylor's series of a quarter of the argument, good to 3e-7, and then the double-angle formulas twice.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CoshSinh(T quarter, out T cosh, out T sinh)
    {
        T square = quarter * quarter;
        T one = T.All(1);
        cosh = T.Fma(T.Fma(T.All(1f / 40320), square, T.All(1f / 720)), square, T.All(1f / 24));
        sinh = T.Fma(T.Fma(T.All(1f / 362880), square, T.All(1f / 5040)), square, T.All(1f / 120));
        cosh = T.Fma(T.Fma(cosh, square, T.All(1f / 2)), square, one);
        sinh = T.Fma(T.Fma(sinh, square, T.All(1f / 6)), square, one) * quarter;
        T twice = sinh + sinh;
        T sinhOfHalf = twice * cosh;
        T coshOfHalf = T.Fma(twice, sinh, one);
        twice = sinhOfHalf + sinhOfHalf;
        sinh = twice * coshOfHalf;
        cosh = T.Fma(twice, sinhOfHalf, one);
    }

    // Too high a gain would multiply the false alarms, so a loud channel is turned down. A quiet one is not turned up:
    // band-limited noise looks quiet, and is not.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CloseWindow(int start, bool readout)
    {
        for (int channel = 0; channel < 4; channel++)
        {
            Vector128.LoadUnsafe(ref recent.Row(channel), History + Window - 4).StoreUnsafe(ref recent.Row(channel), History - 4);
        }

        if (!readout)
        {
            var measured = perMeanSquare
                * ChannelFold.Across<T, FoldSum>(Squares(0, start), Squares(1, start), Squares(2, start), Squares(3, start));
            windows = Math.Min(windows + 1, MemoryWindows);

            // A burst must not deafen the detector for long after it.
            loudness += (Vector128.Min(measured, Vector128.Create(4f)) - loudness) * (1 / windows);

            // An excess within two standard errors is mostly chance, and heeding it would leave a right gain too low on average.
            var excess = Vector128.Max(loudness - Vector128<float>.One, Vector128<float>.Zero);
            var significance = excess * excess * (Window * windows / 8);
            significance *= significance;
            var whole = significance + Vector128<float>.One;
            scale = nominalScale * Vector128.Sqrt(whole / (whole + (excess * significance)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Squares(int channel, int start)
    {
        T sum = default;
        for (int n = 0; n < Window; n += T.Count)
        {
            var value = T.Load(ref white.Row(channel), start + n);
            sum = T.Fma(value, value, sum);
        }

        return sum;
    }

    /// <summary>What is left of x while the Z pair is measured, and of z during half a measurement of the X pair.</summary>
    private readonly record struct Coherences(float OfX, float OfZ);

    /// <summary>A step's four lanes hold the X pair's evidence as it is and flipped, and then the Z pair's.</summary>
    private readonly struct Orders()
    {
        public readonly T OfSteps = Each(Tile<T>.GroupIn);

        // A Z error flips the X pair, and an X error the Z pair.
        public readonly T OfXPair = Each(lane => (lane & -4) + ((lane & (int)Syndrome.Z) == 0 ? 0 : 1));
        public readonly T OfZPair = Each(lane => (lane & -4) + ((lane & (int)Syndrome.X) == 0 ? 2 : 3));

        private static T Each(Func<int, int> source) => T.Indices([.. Enumerable.Range(0, T.Count).Select(source)]);
    }
}
