using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The pattern of errors that is believed on one side, and the test that changes it.</summary>
internal sealed class SideTracker(SideModel model, VectorWidth width)
{
    // In a very long shot a pattern and its complement come to weigh the same. Rounding must not then choose the longer way.
    private const float TieMargin = 1.01f;
    private readonly Side side = model.Side;
    private readonly Vector128<float>[] history = new Vector128<float>[Signals.MaxChunk];

    // The probability that each syndrome must pass. None can reach that of the believed one, or any once disarmed.
    private Vector128<float> limits;
    private int believed;

    public Chain Chain { get; } = Chain.Create(model, width);

    public bool HasNewSyndrome => Chain.Passing(Chain.Tested, limits) != 0;

    public Doubt Doubt
    {
        get
        {
            var (even, odd) = Chain.Weights;
            double total = 0;
            double late = 0;
            double logical = 0;
            for (int place = 0; place < Side.Patterns; place++)
            {
                double weight = (place < Side.Odd ? even : odd)[place % Side.Syndromes];
                total += weight;
                late += (place ^ believed) % Side.Syndromes != 0 ? weight : 0;
                logical += LinesTo(place) > 1 ? weight : 0;
            }

            return new Doubt(late / total, logical / total);
        }
    }

    private static Vector128<float> Unreachable => Vector128.Create(2f);

    public void Reset()
    {
        Chain.Reset();
        Believe(0);
    }

    public void Disarm() => limits = Unreachable;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Advance(Signals ratios, int from, int to, bool keepsHistory) =>
        Chain.Advance(ratios, from, to, limits, keepsHistory ? history : default(Span<Vector128<float>>));

    /// <summary>Believes the likelier pattern of the syndrome that has passed the test.</summary>
    /// <returns>What leads there, and the probability of that syndrome if the former one is wrong.</returns>
    public (PauliString Correction, double Probability) Revise()
    {
        int syndrome = BitOperations.TrailingZeroCount(Chain.Passing(Chain.Tested, limits));
        var (even, odd) = Chain.Weights;
        float bias = LinesTo(syndrome) == 1 ? TieMargin : 1 / TieMargin;
        int place = odd[syndrome] > bias * even[syndrome] ? syndrome + Side.Odd : syndrome;
        var others = (even + odd).WithElement(believed % Side.Syndromes, 0);
        var correction = side.Code.Correction(side.Kind, side.PatternAt(place) ^ side.PatternAt(believed));
        Believe(place);
        return (correction, others[syndrome] / Vector128.Sum(others));
    }

    /// <summary>Writes the probability that each of its stabilizers is +1, at steps that were taken with a history.</summary>
    /// <param name="waveform">A row for each stabilizer of the code.</param>
    /// <param name="from">The first step.</param>
    /// <param name="to">Beyond the last.</param>
    /// <param name="prepared">The syndrome that the qubits would have without errors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteWaveform(Signals waveform, int from, int to, int prepared)
    {
        var physical = Vector128<int>.Indices ^ Vector128.Create((prepared >> side.FirstStabilizer) % Side.Syndromes);
        Span<float> first = waveform[side.FirstStabilizer];
        Span<float> second = waveform[side.FirstStabilizer + 1];
        for (int step = from; step < to; step++)
        {
            var weights = Vector128.ShuffleNative(history[step], physical);
            var holds = (Vector128.Shuffle(weights, Vector128<int>.Zero) + weights) / Chain.Total(weights);
            first[step] = holds[2];
            second[step] = holds[1];
        }
    }

    private int LinesTo(int place) => BitOperations.PopCount((uint)(side.PatternAt(place) ^ side.PatternAt(believed)));

    private void Believe(int place)
    {
        believed = place;
        limits = Vector128.Create((float)model.Confidence).WithElement(place % Side.Syndromes, Unreachable[0]);
    }
}
