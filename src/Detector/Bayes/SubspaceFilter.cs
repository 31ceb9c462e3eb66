using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The recursion of the Bayesian detector, with a lane for each subspace. Weights are in the units of a Shiryaev-Roberts test,
/// whatever the true error rate. Those that are taken or given have in lane e the error e out of the followed subspace.
/// </summary>
internal sealed class SubspaceFilter
{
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

    // Takes subspaces to errors, and back.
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

    /// <summary>Takes steps until the other subspaces weigh more than <paramref name="threshold"/> times the followed one.</summary>
    /// <param name="maps">From <see cref="Evidence.Weigh"/>.</param>
    /// <param name="taken">The first step to take; then the first that was not taken.</param>
    /// <param name="threshold">May be infinite.</param>
    /// <param name="history">Gets the weights after each step, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance(StepMaps maps, ref int taken, float threshold, Span<Vector128<float>> history)
    {
        GaugeStates now = states;
        GaugeStates old = aged;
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
            old.Add(now);
            now.Measure(ref map);
            old.Measure(ref map);

            float total = Vector128.Sum(now.P);
            float bearable = limit * Vector128.ShuffleNative(now.P, followed).ToScalar();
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
                history[step] = Vector128.ShuffleNative(now.P, relative);
            }

            step++;
            if (total > bearable)
            {
                crossed = true;
                break;
            }
        }

        states = now;
        aged = old;
        taken = step;
        return crossed;
    }
}
