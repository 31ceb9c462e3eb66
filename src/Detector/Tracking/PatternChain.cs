using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The chain of a side without gauge qubits. With a lane for each syndrome it fits in three registers.</summary>
internal sealed class PatternChain(SideModel model) : Chain
{
    // The totals are kept between 1 and the square of this.
    private const float UsualTotal = 1 << 20;
    private readonly Flips believedFlips = new(model, tested: false);
    private readonly Flips testedFlips = new(model, tested: true);
    private readonly int firstChannel = model.Side.Channel(bond: 0, stabilizer: 0);
    private readonly int secondChannel = model.Side.Channel(bond: 0, stabilizer: 1);
    private Vector128<float> evenWeights, oddWeights;

    public override (Vector128<float> Even, Vector128<float> Odd) Weights => (evenWeights, oddWeights);

    public override int StepsAtOnce => Signals.MaxChunk;

    private static Vector128<float> MostTotal => Vector128.Create(UsualTotal * UsualTotal);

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

            if ((uint)step < (uint)history.Length)
            {
                history[step] = tested;
            }

            step++;
            var totals = Totals(even + odd, tested);
            var passing = Vector128.GreaterThan(tested, limits * Vector128.Shuffle(totals, Vector128.Create(2)));
            var outOfRange = Vector128.LessThan(totals, Vector128<float>.One) | Vector128.GreaterThan(totals, MostTotal);
            if ((passing | outOfRange).ExtractMostSignificantBits() != 0)
            {
                // A power of two changes no decision.
                var factors = Vector128.Create(UsualTotal) / (totals & Vector128.Create(float.PositiveInfinity));
                even *= factors[0];
                odd *= factors[0];
                tested *= factors[2];
                break;
            }
        }

        evenWeights = even;
        oddWeights = odd;
        Tested = tested;
        return step;
    }

    // The first's sum twice, and then the second's, each added up in the order of Total.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Totals(Vector128<float> first, Vector128<float> second)
    {
        var pairs = (Lanes128.Evens(new(first), new(second)) + Lanes128.Odds(new(first), new(second))).Value;
        return pairs + Vector128.Shuffle(pairs, Vector128.Create(1, 0, 3, 2));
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
            var kept = Vector128.MultiplyAddEstimate(byFirst, first, weights + Vector128.Create(LeastWeight));
            return (kept + ((bySecond * second) + (byBoth * both))) * likelihood;
        }

        private static Vector128<float> OddsOf(SideModel model, bool tested, int syndrome) =>
            Vector128.Create((float)model.Side.QubitsOf(syndrome).Sum(qubit => model.ErrorOdds(qubit, tested)));
    }
}
