using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Finds how likely each subspace is at each step, given the steps before and after it: the Bayesian detector's model of the
/// signals, with errors between all four subspaces, under the forward-backward algorithm of hidden Markov chains.
/// </summary>
internal sealed class ErrorSmoother(MeasurementSettings measurement, double stepPeriod, ErrorModel model)
{
    // A long stretch is taken in windows. Steps beyond the look-ahead no longer tell anything about the present.
    private const int WindowSteps = 1 << 15;
    private const int LookAhead = 1 << 12;

    private readonly StepLikelihoods evidence = new(measurement, stepPeriod, WindowSteps);
    private readonly ErrorStep errors = new(model, stepPeriod);
    private readonly Vector128<float> start = Vector128.Create([.. model.Start.Select(chance => (float)chance)]);

    // For each step, the likelihood of it and of all later ones, as a linear function of the state before it.
    private readonly GaugeStates[] future = new GaugeStates[WindowSteps];
    private readonly HistorySampler sampler = new();
    private GaugeStates past;
    private bool atStart = true;

    public ErrorModel Model => model;

    public ErrorCounts Counts { get; } = new(model, stepPeriod);

    public List<StepPosterior> Steps { get; } = [];

    public void Add(Signals steps)
    {
        if (evidence.Count + steps.Length > WindowSteps)
        {
            Smooth(evidence.Count - LookAhead);
        }

        evidence.Add(steps);
    }

    public void EndStretch()
    {
        Smooth(evidence.Count);
        atStart = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Overlap(in GaugeStates a, in GaugeStates b) => (a.P * b.P) + (a.X * b.X) + (a.Z * b.Z);

    private void Smooth(int count)
    {
        if (count == 0)
        {
            return;
        }

        RunBackward();
        if (atStart)
        {
            var chances = start * errors.Apply(future[0]).P;
            Counts.AddStart(chances / Vector128.Sum(chances));
            sampler.Begin(chances);
            past = new GaugeStates { P = start };
            atStart = false;
        }

        for (int first = 0; first < count; first += ErrorCounts.BlockSteps)
        {
            RunForward(first, Math.Min(count, first + ErrorCounts.BlockSteps));
        }

        evidence.DropFirst(count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunBackward()
    {
        var later = new GaugeStates { P = Vector128<float>.One };
        for (int step = evidence.Count - 1; step >= 0; step--)
        {
            // The scale is free, and one from before the step keeps the division off the critical path.
            var scale = Vector128.Create(1 / Vector128.Sum(later.P));
            evidence.Backward(ref later, step);
            later.Scale(scale);
            future[step] = later;
            later = errors.Apply(later);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunForward(int first, int end)
    {
        GaugeStates now = past;

        // The expected numbers of X, Z and Y errors, by the subspace that they lead to.
        Vector128<float> x = default;
        Vector128<float> z = default;
        Vector128<float> y = default;
        for (int step = first; step < end; step++)
        {
            ref readonly var later = ref future[step];
            var scale = Vector128.Create(1 / Vector128.Sum(now.P));
            var moved = errors.Apply(now);
            var chances = Overlap(moved, later);
            float share = 1 / Vector128.Sum(chances);
            x += ((ErrorStep.AfterX(now.P) * later.P) + (ErrorStep.AfterX(now.X) * later.X)) * (share * errors.X);
            z += ((ErrorStep.AfterZ(now.P) * later.P) + (ErrorStep.AfterZ(now.Z) * later.Z)) * (share * errors.Z);
            y += ErrorStep.AfterY(now.P) * later.P * (share * errors.Y);

            sampler.Draw(errors, later);
            evidence.Forward(ref sampler.State, step);
            Steps.Add(new StepPosterior(chances * share, sampler.Flipped));

            now = moved;
            evidence.Forward(ref now, step);
            now.Scale(scale);
        }

        past = now;
        Counts.AddBlock(end - first, Vector128.Sum(x), Vector128.Sum(z), Vector128.Sum(y));
    }
}
