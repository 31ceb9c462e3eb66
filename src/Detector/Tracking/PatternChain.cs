using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The chain of a side without gauge qubits. With a lane for each syndrome it fits in three registers.</summary>
internal sealed class PatternChain(SideModel model) : Chain
{
    // The totals are kept from 1 to the square of this.
    private const float UsualTotal = 1 << 20;
    private readonly Flips believedFlips = new(model, tested: false);
    private readonly Flips testedFlips = new(model, tested: true);
    private readonly int firstChannel = model.Side.Channel(bond: 0, stabilizer: 0);
    private readonly int secondChannel = model.Side.Channel(bond: 0, stabilizer: 1);
    private Vector128<float> evenWeights, oddWeights;

    public override (Vector128<float> Even, Vector128<float> Odd) Weights => (evenWeights, oddWeights);

    public override int StepsAtOnce => Signals.MaxChunk;

    public override void Reset()
    {
        Tested = Vector128.CreateScalar(UsualTotal);
        evenWeights = Tested;
        oddWeights = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Advance(Signals ratios, int from, int to, Vector128<float> limits, Span<Vector128<float>> history)
    {
        ref float first = ref ratios.Row(firstChannel);
        ref float second = ref ratios.Row(secondChannel);
        Flips believed = believedFlips;
        Flips assumed = testedFlips;
        Vector128<float> even = evenWeights;
        Vector128<float> odd = oddWeights;
        Vector128<float> tested = Tested;
        int step = from;
        while (step < to)
        {
            var likelihood = Factor(Unsafe.Add(ref first, step), Vector128.Create(0f, 1, 0, 1), Vector128.Create(1f, 0, 1, 0))
                * Factor(Unsafe.Add(ref second, step), Vector128.Create(0f, 0, 1, 1), Vector128.Create(1f, 1, 0, 0));
            var nextEven = believed.Step(even, odd, likelihood);
            odd = believed.Step(odd, even, likelihood);
            even = nextEven;
            tested = assumed.Step(tested, tested, likelihood);

            float total = Total(even + odd).ToScalar();
            float testedTotal = Total(tested).ToScalar();
            if (total is < 1 or > UsualTotal * UsualTotal || testedTotal is < 1 or > UsualTotal * UsualTotal)
            {
                even *= UsualTotal / total;
                odd *= UsualTotal / total;
                tested *= UsualTotal / testedTotal;
            }

            if ((uint)step < (uint)history.Length)
            {
                history[step] = tested;
            }

            step++;
            if (Passing(tested, limits) != 0)
            {
                break;
            }
        }

        evenWeights = even;
        oddWeights = odd;
        Tested = tested;
        return step;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Factor(float ratio, Vector128<float> whereMinus, Vector128<float> wherePlus) =>
        Vector128.MultiplyAddEstimate(Vector128.Create(ratio), whereMinus, wherePlus);

    /// <summary>The odds of the errors that flip the first stabilizer, the second, and both.</summary>
    private readonly struct Flips(SideModel model, bool tested)
    {
        private readonly Vector128<float> first = OddsOf(model, tested, syndrome: 1);
        private readonly Vector128<float> second = OddsOf(model, tested, syndrome: 2);
        private readonly Vector128<float> both = OddsOf(model, tested, syndrome: 3);

        /// <summary>The weights after a step, in which errors bring some from <paramref name="source"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<float> Step(Vector128<float> weights, Vector128<float> source, Vector128<float> likelihood)
        {
            var byFirst = Vector128.Shuffle(source, Vector128.Create(1, 0, 3, 2));
            var bySecond = Vector128.Shuffle(source, Vector128.Create(2, 3, 0, 1));
            var byBoth = Vector128.Shuffle(source, Vector128.Create(3, 2, 1, 0));
            var some = Vector128.MultiplyAddEstimate(byFirst, first, weights);
            var others = Vector128.MultiplyAddEstimate(byBoth, both, bySecond * second);
            return Vector128.MultiplyAddEstimate(some + others, likelihood, Vector128.Create(LeastWeight));
        }

        private static Vector128<float> OddsOf(SideModel model, bool tested, int syndrome) => Vector128.Create(
            (float)Enumerable.Range(1, model.Side.Code.Qubits)
                .Where(qubit => model.Side.ErrorOn(qubit).Syndrome == syndrome)
                .Sum(qubit => model.ErrorOdds(qubit, tested)));
    }
}
