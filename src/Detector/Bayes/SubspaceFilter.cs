using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The recursion of the Bayesian detector, with a lane for each subspace. Weights are in the units of a Shiryaev-Roberts test,
/// whatever the true error rate. In those passed in or out, lane e is the error e out of the followed subspace.
/// </summary>
internal sealed class SubspaceFilter
{
    // These keep single precision in range: no weight underflows, and the total times H does not overflow.
    private const float LeastWeight = 1e-25f;
    private const float LeastTotal = 1f / (1 << 20);
    private const float MostTotal = 1 << 20;
    private readonly GaugeStates inflowByError;

    // Each hypothesis is a sum over the times of its error. The second copy weights them by their age in steps.
    private GaugeStates states, aged, inflow;

    public SubspaceFilter(BayesDesign design)
    {
        var prior = design.Prior;
        float perStep = (float)(BayesTheory.InflowPerTauM * design.StepPeriod / design.Measurement.TauM.Mean);
        inflowByError = new() { P = prior.Share * perStep, X = prior.ShareOfX * perStep, Z = prior.ShareOfZ * perStep };
        Reset();
    }

    public Syndrome Followed { get; private set; }

    public Vector128<float> Weights => Vector128.ShuffleNative(states.P, Relative);

    // The shuffle from lanes by subspace to lanes by error, which is its own inverse.
    private Vector128<int> Relative => Vector128<int>.Indices ^ Vector128.Create((int)Followed);

    /// <summary>The mean number of steps that have shown this error, if it happened.</summary>
    public float AgeOf(Syndrome error) => aged.P[(int)(error ^ Followed)] / states.P[(int)(error ^ Followed)];

    /// <summary>
    /// Starts in the code space, knowing nothing of the gauge qubit: the signs of a rig's channels are only relative.
    /// </summary>
    public void Reset()
    {
        states = new() { P = Vector128.CreateScalar(1f) };
        aged = default;
        inflow = inflowByError;
        Followed = Syndrome.None;
    }

    /// <summary>Gives the hypotheses these weights, and then follows another subspace.</summary>
    public void Follow(Syndrome subspace, Vector128<float> weights)
    {
        states.Scale(Vector128.ShuffleNative(weights, Relative) / Vector128.Max(states.P, Vector128.Create(LeastWeight)));
        aged = default;
        Followed = subspace;
        inflow = inflowByError.Reordered(Relative);
    }

    /// <summary>Takes steps until the other subspaces outweigh the followed one by <paramref name="threshold"/>.</summary>
    /// <param name="maps">From <see cref="Likelihoods.MapsOf"/>.</param>
    /// <param name="taken">The first step to take; then the first that was not taken.</param>
    /// <param name="threshold">May be infinite.</param>
    /// <param name="history">Gets the weights after each step, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance(StepMaps maps, ref int taken, float threshold, Span<Vector128<float>> history)
    {
        GaugeStates now = states;
        GaugeStates nowAged = aged;
        GaugeStates parts = inflow;
        Vector128<int> followed = Vector128.Create((int)Followed);
        Vector128<int> relative = Relative;
        float limit = threshold + 1;
        bool crossed = false;
        int step = taken;
        if (step >= maps.Length)
        {
            return false;
        }

        ref float map = ref maps.At(step);
        for (int steps = maps.Length; step < steps; map = ref Unsafe.Add(ref map, 4))
        {
            now.Spread(followed, parts);
            nowAged.Add(now);
            now.Measure(ref map);
            nowAged.Measure(ref map);

            float total = Vector128.Sum(now.P);
            float alarmLevel = limit * Vector128.ShuffleNative(now.P, followed).ToScalar();
            if (total is > MostTotal or < LeastTotal)
            {
                var factor = Vector128.Create(1 / total);
                now.Scale(factor);
                nowAged.Scale(factor);
                var coherence = Vector128.MaxNative(Vector128.Abs(now.X), Vector128.Abs(now.Z));
                now.P = Vector128.MaxNative(Vector128.MaxNative(now.P, Vector128.Create(LeastWeight)), coherence);
            }

            if ((uint)step < (uint)history.Length)
            {
                history[step] = Vector128.ShuffleNative(now.P, relative);
            }

            step++;
            if (total > alarmLevel)
            {
                crossed = true;
                break;
            }
        }

        states = now;
        aged = nowAged;
        taken = step;
        return crossed;
    }
}
