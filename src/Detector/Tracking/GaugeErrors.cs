using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>What the errors of a round do to the weights of a <see cref="GaugeChain{T}"/>.</summary>
internal readonly struct GaugeErrors<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The weights of one gauge value.</summary>
    public const int Cell = 2 * Side.Patterns;

    /// <summary>The weights of all.</summary>
    public const int Floats = 16 * Cell;

    // The qubits of a line flip the same stabilizers, and differ in the gauge bits.
    private readonly Line[] lines;

    // A cell for each qubit, line by line.
    private readonly Signals odds = Signals.Allocate(1);

    public GaugeErrors(SideModel model)
    {
        var side = model.Side;
        int[] qubits = [.. Enumerable.Range(1, side.Code.Qubits).OrderBy(qubit => side.ErrorOn(qubit).Syndrome)];
        lines = [.. qubits.Select(side.ErrorOn).Chunk(3).Select(moves => new Line(moves))];
        for (int index = 0; index < qubits.Length * Cell; index++)
        {
            odds[0][index] = (float)model.ErrorOdds(qubits[index / Cell], tested: index % Cell >= Side.Patterns);
        }
    }

    /// <summary>Writes the weights after the errors, times a cell of <paramref name="scales"/>, to <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Spread(ref float source, ref float target, ref float scales, float least)
    {
        for (nint lane = 0; lane < Cell; lane += T.Count)
        {
            T scale = T.Load(ref scales, lane);
            for (nint at = lane; at < Floats; at += Cell)
            {
                T.Store(T.Fma(T.Load(ref source, at), scale, T.All(least)), ref source, at);
            }
        }

        ref float lineOdds = ref odds.Row(0);
        ref float kept = ref source;
        foreach (ref readonly var line in lines.AsSpan())
        {
            line.Add(ref source, ref lineOdds, ref kept, ref target);
            lineOdds = ref Unsafe.Add(ref lineOdds, 3 * Cell);
            kept = ref target;
        }
    }

    /// <summary>A move flips bits of a weight's index: the high ones choose another vector, and the low ones another lane.</summary>
    private readonly struct Line(Move[] moves)
    {
        private readonly T lanes = T.Indices([.. Enumerable.Range(0, T.Count).Select(lane => lane ^ (Mask(moves[0]) % T.Count))]);
        private readonly nint first = Mask(moves[0]) & -T.Count;
        private readonly nint second = Mask(moves[1]) & -T.Count;
        private readonly nint third = Mask(moves[2]) & -T.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref float source, ref float odds, ref float kept, ref float target)
        {
            T order = lanes;
            nint a = first;
            nint b = second;
            nint c = third;
            for (nint lane = 0; lane < Cell; lane += T.Count)
            {
                T ofA = T.Load(ref odds, lane);
                T ofB = T.Load(ref odds, lane + Cell);
                T ofC = T.Load(ref odds, lane + (2 * Cell));
                for (nint at = lane; at < Floats; at += Cell)
                {
                    T inflow = T.Fma(ofB, T.Load(ref source, at ^ b), ofA * T.Load(ref source, at ^ a));
                    inflow = T.Fma(ofC, T.Load(ref source, at ^ c), inflow);
                    T.Store(T.Load(ref kept, at) + T.Permute(inflow, order), ref target, at);
                }
            }
        }

        private static int Mask(Move move) => (move.Gauge * Cell) + Side.Odd + move.Syndrome;
    }
}
