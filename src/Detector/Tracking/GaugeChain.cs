using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The chain of a side with four gauge bits. Each gauge value has a cell of 16 weights: the eight patterns at the believed error
/// rates, then at those of the test. So a hop of the gauge only mixes whole vectors, at any width.
/// </summary>
internal sealed class GaugeChain<T>(SideModel model) : Chain
    where T : unmanaged, ILanes<T>
{
    private const int Cell = GaugeErrors<T>.Cell;
    private const int Floats = GaugeErrors<T>.Floats;
    private readonly GaugeErrors<T> errors = new(model);
    private readonly GaugeSteps<T> inStorage = new(model, readout: false);
    private readonly GaugeSteps<T> inReadout = new(model, readout: true);
    private readonly int stepsInRound = model.StepsInRound;

    // The first two rows take turns to hold the weights. The third has a cell of scales, and one of sums over the gauge.
    private readonly Signals rows = Signals.Allocate(3);
    private int current;
    private int stepsLeft;
    private bool frozen;

    public override (Vector128<float> Even, Vector128<float> Odd) Weights
    {
        get
        {
            ref float sums = ref SumOverGauge();
            return (Vector128.LoadUnsafe(ref sums), Vector128.LoadUnsafe(ref sums, Side.Odd));
        }
    }

    public override int StepsAtOnce => stepsLeft;

    public override void Reset()
    {
        Span<float> weights = rows[current][..Floats];
        weights.Clear();
        for (int index = 0; index < Floats; index += Side.Patterns)
        {
            weights[index] = 1;
        }

        frozen = false;
        EndRound();
    }

    public override void FreezeGauge() => frozen = true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Advance(Signals ratios, int from, int to, Vector128<float> limits, Span<Vector128<float>> history)
    {
        if (stepsLeft == stepsInRound)
        {
            errors.Spread(ref rows.Row(current), ref rows.Row(1 - current), ref rows.Row(2), LeastWeight);
            current = 1 - current;
        }

        ref readonly var steps = ref frozen ? ref inReadout : ref inStorage;
        steps.Take(ref rows.Row(current), ratios, from, to);
        stepsLeft -= to - from;
        if (!history.IsEmpty)
        {
            history[from..to].Fill(Tested);
        }

        if (stepsLeft == 0)
        {
            EndRound();
        }

        if (!history.IsEmpty)
        {
            history[to - 1] = Tested;
        }

        return to;
    }

    // Sets the scales that bring both totals back to 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndRound()
    {
        ref float sums = ref SumOverGauge();
        var believed = Vector128.LoadUnsafe(ref sums) + Vector128.LoadUnsafe(ref sums, Side.Odd);
        Tested = Vector128.LoadUnsafe(ref sums, Side.Patterns) + Vector128.LoadUnsafe(ref sums, Side.Patterns + Side.Odd);
        var ofBelieved = Vector256.Create(Vector128<float>.One / Total(believed));
        var ofTested = Vector256.Create(Vector128<float>.One / Total(Tested));
        Vector512.Create(ofBelieved, ofTested).StoreUnsafe(ref rows.Row(2));
        stepsLeft = stepsInRound;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ref float SumOverGauge()
    {
        ref float sums = ref Unsafe.Add(ref rows.Row(2), Cell);
        for (int lane = 0; lane < Cell; lane += T.Count)
        {
            ref float weights = ref Unsafe.Add(ref rows.Row(current), lane);
            T sum = default;
            for (nint at = 0; at < Floats; at += 4 * Cell)
            {
                sum += T.Load(ref weights, at) + T.Load(ref weights, at + Cell)
                    + (T.Load(ref weights, at + (2 * Cell)) + T.Load(ref weights, at + (3 * Cell)));
            }

            T.Store(sum, ref sums, lane);
        }

        return ref sums;
    }
}
