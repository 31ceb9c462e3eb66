using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Builds the linear map that each pair's log likelihood w = (±u/τu + v/τv)·dt makes of a gauge qubit.</summary>
internal readonly struct StepMapBuilder<T>(BayesDesign design)
    where T : unmanaged, ILanes<T>
{
    public readonly StepMaps Maps = StepMaps.Allocate();

    // No healthy step of up to 0.2 τm comes near this, and it bounds what a spike can do.
    private const float MostLogLikelihood = 4;

    // Rounding must never push a gauge qubit out of its Bloch sphere, where weights could turn negative.
    private const float MostCoherence = 1 - 2e-6f;

    // With the X pair off, nothing disturbs z, and x does not matter.
    private static readonly Coherences InReadout = new(OfX: 0, OfZ: MostCoherence);
    private readonly Aligned<Orders> orders = new(new Orders());
    private readonly Coherences inStorage = new(
        OfX: Math.Min(MostCoherence, (float)design.StepModel(0).Coherence),
        OfZ: Math.Min(MostCoherence, (float)Math.Sqrt(design.StepModel(1).Coherence)));

    /// <summary>Puts w/4 of some steps into the first row of the maps, where <see cref="Build"/> finds it.</summary>
    /// <param name="steps">The first step in the first of four rows of <see cref="Signals"/>.</param>
    /// <param name="factors">What turns each channel into its part of w/4.</param>
    /// <param name="count">The number of steps.</param>
    /// <param name="target">The first step's place in <see cref="Maps"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void SetLogLikelihoods(ref float steps, Vector128<float> factors, int count, ref float target)
    {
        ref readonly var order = ref orders.Value;
        for (int n = 0; n < count; n += T.Count)
        {
            T x12 = T.Permute(T.Load(ref steps, n), order.OfSteps) * T.All(factors[0]);
            T x34 = T.Permute(T.Load(ref steps, n + Signals.Stride), order.OfSteps) * T.All(factors[1]);
            T z13 = T.Permute(T.Load(ref steps, n + (2 * Signals.Stride)), order.OfSteps) * T.All(factors[2]);
            T z24 = T.Permute(T.Load(ref steps, n + (3 * Signals.Stride)), order.OfSteps) * T.All(factors[3]);

            // The X pair is measured in two halves, before and after the Z pair.
            T half = T.All(0.5f);
            var quarters = new Tile<T>(Bound(x34 + x12) * half, Bound(x34 - x12) * half, Bound(z24 + z13), Bound(z24 - z13));
            quarters.Transpose().Store(ref target, 4 * n);
        }
    }

    /// <summary>Turns the log likelihoods of the first steps into their maps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Build(int count, bool readout) => MakeMaps(readout ? InReadout : inStorage, count);

    // In two short loops, of which the processor can have many rounds under way.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MakeMaps(Coherences coherences, int count)
    {
        ref readonly var order = ref orders.Value;
        ref float first = ref Maps.At(0);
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
    private static T Bound(T quarter) => T.Min(T.Max(quarter, T.All(-MostLogLikelihood / 4)), T.All(MostLogLikelihood / 4));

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

    /// <summary>What is left of x while the Z pair is measured, and of z during half a measurement of the X pair.</summary>
    private readonly record struct Coherences(float OfX, float OfZ);

    /// <summary>A step's four lanes hold the X pair's w as it is and flipped, and then the Z pair's.</summary>
    private readonly struct Orders()
    {
        public readonly T OfSteps = Each(Tile<T>.GroupIn);

        // A Z error flips the X pair, and an X error the Z pair.
        public readonly T OfXPair = Each(lane => (lane & -4) + ((lane & (int)Syndrome.Z) == 0 ? 0 : 1));
        public readonly T OfZPair = Each(lane => (lane & -4) + ((lane & (int)Syndrome.X) == 0 ? 2 : 3));

        private static T Each(Func<int, int> source) => T.Indices([.. Enumerable.Range(0, T.Count).Select(source)]);
    }
}
