using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Bayes' update of the gauge qubit in the four subspaces, for each step of a window. The detector's own update is quicker and
/// a little less exact, which here would bias τm and the error rates by a few percent.
/// </summary>
internal sealed class StepLikelihoods(MeasurementSettings measurement, double stepPeriod, int capacity)
{
    // It bounds what a spike can do.
    private const float MostEvidence = 4;

    // For each step exp(w) of the X pair, plain and flipped, and the same of the Z pair, with w = (±u/τu + v/τv)·dt.
    private readonly float[] factors = new float[4 * capacity];
    private readonly PairStep ofX = PairStep.Of(measurement, 0, stepPeriod);
    private readonly PairStep ofZ = PairStep.Of(measurement, 1, stepPeriod);

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Signals steps)
    {
        var added = factors.AsSpan(4 * Count, 4 * steps.Length);
        for (int pair = 0; pair < 2; pair++)
        {
            Span<float> u = steps[2 * pair];
            Span<float> v = steps[(2 * pair) + 1];
            float Scale(int channel) => (float)(stepPeriod / measurement.TauM[channel]);
            float scaleU = Scale(2 * pair);
            float scaleV = Scale((2 * pair) + 1);
            for (int n = 0; n < u.Length; n++)
            {
                added[(4 * n) + (2 * pair)] = (v[n] * scaleV) + (u[n] * scaleU);
                added[(4 * n) + (2 * pair) + 1] = (v[n] * scaleV) - (u[n] * scaleU);
            }
        }

        TensorPrimitives.Clamp(added, -MostEvidence, MostEvidence, added);
        TensorPrimitives.Exp(added, added);
        Count += steps.Length;
    }

    public void DropFirst(int count)
    {
        Count -= count;
        Array.Copy(factors, 4 * count, factors, 0, 4 * Count);
    }

    /// <summary>Takes a state through a step: the X pair, and then the Z pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forward(ref GaugeStates states, int step)
    {
        var (cosh, sinh) = At(step);
        ofX.Measure(ref states.P, ref states.X, OfX(cosh), OfX(sinh));
        ofZ.Measure(ref states.P, ref states.Z, OfZ(cosh), OfZ(sinh));
    }

    /// <summary>The transpose of <see cref="Forward"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Backward(ref GaugeStates states, int step)
    {
        var (cosh, sinh) = At(step);
        ofZ.Measure(ref states.P, ref states.Z, OfZ(cosh), OfZ(sinh));
        ofX.Measure(ref states.P, ref states.X, OfX(cosh), OfX(sinh));
    }

    // Lanes 2 and 3 flip the X pair, and lanes 1 and 3 the Z pair.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> OfX(Vector128<float> values) => Vector128.Shuffle(values, Vector128.Create(0, 0, 1, 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> OfZ(Vector128<float> values) => Vector128.Shuffle(values, Vector128.Create(2, 3, 2, 3));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector128<float> Cosh, Vector128<float> Sinh) At(int step)
    {
        var rising = Vector128.Create(factors, 4 * step);
        var falling = Vector128<float>.One / rising;
        return ((rising + falling) * 0.5f, (rising - falling) * 0.5f);
    }

    /// <summary>Bayes' rule for one pair, whose signal may change sign at any time within the step.</summary>
    /// <param name="Flip">The chance that it does, by the dephasing that the other pair's signals do not show.</param>
    /// <param name="MidwayWeight">The weight of a change in the middle, which leaves no signal.</param>
    private readonly record struct PairStep(float Flip, float MidwayWeight)
    {
        public static PairStep Of(MeasurementSettings measurement, int pair, double step)
        {
            double own = BayesTheory.Strength(measurement, pair) * step;
            double other = BayesTheory.Strength(measurement, 1 - pair) * step;
            double unseen = (CorrelatorTheory.Decay(measurement, pair) * step) - (other / 2);

            // At η = 1 the unknown order of the two pairs' kicks remains.
            double flip = (1 - Math.Exp(-Math.Max(1e-4, Math.Max(unseen, own * other / 6)))) / 2;
            return new((float)flip, (float)(flip * 2 / 3 * Math.Exp(own / 2)));
        }

        // Simpson's rule over the time of the change.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Measure(ref Vector128<float> weight, ref Vector128<float> value, Vector128<float> cosh, Vector128<float> sinh)
        {
            var changed = (cosh * (Flip / 3)) + Vector128.Create(MidwayWeight);
            var steady = cosh * (1 - Flip);
            var coupling = sinh * (1 - Flip);
            var before = weight;
            weight = (weight * (steady + changed)) + (value * coupling);
            value = (value * (steady - changed)) + (before * coupling);
        }
    }
}
