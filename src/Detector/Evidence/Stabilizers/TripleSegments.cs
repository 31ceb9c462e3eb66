using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Smooths the three channels of each stabilizer, and averages their product and each of them over segments.</summary>
internal sealed class TripleSegments(SegmentModel model)
{
    private readonly Rows rowsA = new(model, 0);
    private readonly Rows rowsB = new(model, 1);
    private readonly Rows rowsC = new(model, 2);
    private PerFactor<Vector128<float>> smoothed, totals, means;
    private Vector128<float> products;

    // Negative while the smoothed signals build up.
    private int held;

    /// <summary>Of the latest segment: each stabilizer, with a mean of ±1.</summary>
    public Vector128<float> Product { get; private set; }

    /// <summary>Of the latest segment: each channel.</summary>
    public ref readonly PerFactor<Vector128<float>> Means => ref means;

    public void Reset()
    {
        smoothed = default;
        totals = default;
        products = default;
        held = -model.WarmUpSlices;
    }

    /// <summary>Takes slices from <paramref name="position"/> on, to the end of a segment. False if they end first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryComplete(Signals slices, ref int position)
    {
        var kept = Vector128.Create(model.Kept);
        var gain = Vector128<float>.One - kept;
        while (position < slices.Length)
        {
            ref float slice = ref Unsafe.Add(ref slices.Row(0), position++);
            var product = Smooth(0, rowsA.Read(ref slice), kept, gain)
                * Smooth(1, rowsB.Read(ref slice), kept, gain)
                * Smooth(2, rowsC.Read(ref slice), kept, gain);
            products += product;
            if (++held == model.Slices)
            {
                EndSegment();
                return true;
            }

            if (held <= 0)
            {
                totals = default;
                products = default;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> Smooth(int factor, Vector128<float> slice, Vector128<float> kept, Vector128<float> gain)
    {
        totals[factor] += slice;
        return smoothed[factor] = Vector128.MultiplyAddEstimate(smoothed[factor], kept, slice * gain);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndSegment()
    {
        Product = products * model.Scale;
        for (int factor = 0; factor < SegmentModel.MostFactors; factor++)
        {
            means[factor] = totals[factor] / model.Slices;
        }

        totals = default;
        products = default;
        held = 0;
    }

    /// <summary>Where one factor of each stabilizer lies, counted from the first row.</summary>
    private readonly struct Rows(SegmentModel model, int factor)
    {
        private readonly int a = model.Channel(0, factor) * Signals.Stride;
        private readonly int b = model.Channel(1, factor) * Signals.Stride;
        private readonly int c = model.Channel(2, factor) * Signals.Stride;
        private readonly int d = model.Channel(3, factor) * Signals.Stride;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<float> Read(ref float slice) => Vector128.Create(
            Unsafe.Add(ref slice, a), Unsafe.Add(ref slice, b), Unsafe.Add(ref slice, c), Unsafe.Add(ref slice, d));
    }
}
