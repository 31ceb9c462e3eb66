using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>What the errors of a round do to the weights of a <see cref="GaugeChain{T}"/>.</summary>
internal readonly struct GaugeErrors<T>(SideModel model)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The weights of one gauge value.</summary>
    public const int Cell = 2 * Side.Patterns;

    /// <summary>The weights of all.</summary>
    public const int Floats = 16 * Cell;

    // The qubits of a line flip the same stabilizers, and differ in the gauge bits.
    private readonly Line first = new(model, syndrome: 1);
    private readonly Line second = new(model, syndrome: 2);
    private readonly Line both = new(model, syndrome: 3);

    /// <summary>Writes the weights after the errors, times a cell of scales and plus a floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Spread(ref float source, ref float target, ref float scales, float least)
    {
        for (nint lane = 0; lane < Cell; lane += T.Count)
        {
            T scale = T.Load(ref scales, lane);
            var byFirst = first.For(lane, scale);
            var bySecond = second.For(lane, scale);
            var byBoth = both.For(lane, scale);
            for (nint at = lane; at < Floats; at += Cell)
            {
                T kept = T.Fma(T.Load(ref source, at), scale, T.All(least)) + byFirst.Into(at, ref source);
                T.Store(kept + (bySecond.Into(at, ref source) + byBoth.Into(at, ref source)), ref target, at);
            }
        }
    }

    /// <summary>A line's three errors, for one vector of each cell.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Inflow(T order, T oddsA, T oddsB, T oddsC, nint a, nint b, nint c)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Into(nint at, ref float source)
        {
            T sum = T.Fma(oddsB, T.Load(ref source, at ^ b), oddsA * T.Load(ref source, at ^ a));
            return T.Permute(T.Fma(oddsC, T.Load(ref source, at ^ c), sum), order);
        }
    }

    /// <summary>An error flips bits of a weight's index. The high ones choose the vector, and the low ones the lane.</summary>
    private readonly struct Line
    {
        private readonly T order;
        private readonly int[] vectorBits;

        // A cell for each qubit.
        private readonly Signals odds = Signals.Allocate(1);

        public Line(SideModel model, int syndrome)
        {
            int[] qubits = model.Side.QubitsOf(syndrome);
            int[] bits = Array.ConvertAll(qubits, qubit => (model.Side.ErrorOn(qubit).Gauge * Cell) + Side.Odd + syndrome);
            order = T.Indices([.. Enumerable.Range(0, T.Count).Select(lane => lane ^ (bits[0] % T.Count))]);
            vectorBits = Array.ConvertAll(bits, all => all & -T.Count);
            for (int index = 0; index < qubits.Length * Cell; index++)
            {
                odds[0][index] = (float)model.ErrorOdds(qubits[index / Cell], tested: index % Cell >= Side.Patterns);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Inflow For(nint lane, T scale)
        {
            ref float cells = ref odds.Row(0);
            T ofA = T.Load(ref cells, lane) * scale;
            T ofB = T.Load(ref cells, lane + Cell) * scale;
            T ofC = T.Load(ref cells, lane + (2 * Cell)) * scale;
            return new Inflow(order, ofA, ofB, ofC, vectorBits[0], vectorBits[1], vectorBits[2]);
        }
    }
}
