using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The recursion of the Bayesian detector. Lane e holds the hypothesis that error e has happened since the followed subspace was
/// entered, so lane 0 is that subspace itself. Weights are in the units of a Shiryaev-Roberts test, whatever the true error rate.
/// </summary>
internal sealed class SubspaceFilter
{
    // Rounding must never push a gauge qubit out of its Bloch sphere, where weights could turn negative.
    private const float MostCoherence = 1 - 2e-6f;
    private const float LeastWeight = 1e-25f, LeastTotal = 1f / (1 << 20), MostTotal = 1 << 20;
    private readonly GaugeStates inflow;
    private readonly float storageCoherenceOfX, storageCoherenceOfZ;

    // Each hypothesis is a sum over the times of its error. The second copy weights them by their age in steps.
    private GaugeStates states, aged;
    private Vector128<float> xFlipped, zFlipped, coherenceOfX, coherenceOfZ;

    public SubspaceFilter(BayesDesign design)
    {
        float perStep = (float)(BayesTheory.InflowPerTauM * design.StepPeriod / design.Measurement.TauM.Mean);
        inflow = new() { P = design.Prior.Share * perStep, X = design.Prior.ShareOfX * perStep, Z = design.Prior.ShareOfZ * perStep };
        storageCoherenceOfX = Math.Min(MostCoherence, (float)design.StepModel(0).Coherence);
        storageCoherenceOfZ = Math.Min(MostCoherence, (float)Math.Sqrt(design.StepModel(1).Coherence));
        Reset();
    }

    public Subspace Followed { get; private set; }

    public Vector128<float> Weights => states.P;

    /// <summary>The mean number of steps that have shown this error, if it happened.</summary>
    public float AgeOf(Subspace error) => aged.P[(int)error] / states.P[(int)error];

    /// <summary>
    /// Starts in the code space, knowing nothing of the gauge qubit: the signs of a rig's channels are only relative.
    /// </summary>
    public void Reset()
    {
        (states, aged) = (new() { P = Vector128.CreateScalar(1f) }, default);
        (coherenceOfX, coherenceOfZ) = (Vector128.Create(storageCoherenceOfX), Vector128.Create(storageCoherenceOfZ));
        Point(Subspace.Code);
    }

    /// <summary>With the X pair off, nothing disturbs z, and x no longer matters.</summary>
    public void BeginReadout() => (coherenceOfX, coherenceOfZ) = (Vector128<float>.Zero, Vector128.Create(MostCoherence));

    /// <summary>Moves another subspace into lane 0, and gives the lanes these weights.</summary>
    public void Follow(Subspace subspace, Vector128<float> weights)
    {
        states.Scale(weights / Vector128.Max(states.P, Vector128.Create(LeastWeight)));
        states.Reorder(Vector128<int>.Indices ^ Vector128.Create((int)(subspace ^ Followed)));
        aged = default;
        Point(subspace);
    }

    /// <summary>Takes steps until lanes 1 to 3 weigh more than <paramref name="threshold"/> times lane 0.</summary>
    /// <param name="evidence">From <see cref="Evidence.Weigh"/>.</param>
    /// <param name="taken">The first step to take; then the first that was not taken.</param>
    /// <param name="threshold">May be infinite.</param>
    /// <param name="history">Gets the weights after each step, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance(Signals evidence, ref int taken, float threshold, Span<Vector128<float>> history)
    {
        GaugeStates now = states, old = aged;
        float limit = threshold + 1;
        bool crossed = false;
        int step = taken;
        ref float firstStep = ref evidence.Row(0);
        Vector128<float> flipsX = xFlipped, flipsZ = zFlipped;
        while (step < evidence.Length && !crossed)
        {
            ref float rows = ref Unsafe.Add(ref firstStep, step);
            var coshX = Pick(ref rows, Evidence.XRows, flipsX);
            var sinhX = Pick(ref rows, Evidence.XRows + 1, flipsX);
            var coshZ = Pick(ref rows, Evidence.ZRows, flipsZ);
            var sinhZ = Pick(ref rows, Evidence.ZRows + 1, flipsZ);
            now.Spread(inflow);
            old.Add(now);
            now.MeasureX(coshX, sinhX, coherenceOfZ);
            old.MeasureX(coshX, sinhX, coherenceOfZ);
            now.MeasureZ(coshZ, sinhZ, coherenceOfX);
            old.MeasureZ(coshZ, sinhZ, coherenceOfX);
            now.MeasureX(coshX, sinhX, coherenceOfZ);
            old.MeasureX(coshX, sinhX, coherenceOfZ);

            float total = Vector128.Sum(now.P);
            crossed = total > limit * now.P.ToScalar();
            if (total is > MostTotal or < LeastTotal)
            {
                var factor = Vector128.Create(1 / total);
                now.Scale(factor);
                old.Scale(factor);
                var reach = Vector128.MaxNative(Vector128.Abs(now.X), Vector128.Abs(now.Z));
                now.P = Vector128.MaxNative(Vector128.MaxNative(now.P, Vector128.Create(LeastWeight)), reach);
            }

            if ((uint)step < (uint)history.Length)
            {
                history[step] = now.P;
            }

            step++;
        }

        (states, aged, taken) = (now, old, step);
        return crossed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Pick(ref float rows, int row, Vector128<float> flipped) => Vector128.ConditionalSelect(
        flipped,
        Vector128.Create(Unsafe.Add(ref rows, (row + 2) * Signals.Stride)),
        Vector128.Create(Unsafe.Add(ref rows, row * Signals.Stride)));

    // A Z error flips the X pair, and an X error the Z pair.
    private void Point(Subspace subspace)
    {
        var lanes = Vector128<int>.Indices ^ Vector128.Create((int)subspace);
        Followed = subspace;
        xFlipped = Vector128.GreaterThan(lanes & Vector128.Create((int)Subspace.Z), Vector128<int>.Zero).AsSingle();
        zFlipped = Vector128.GreaterThan(lanes & Vector128.Create((int)Subspace.X), Vector128<int>.Zero).AsSingle();
    }
}
