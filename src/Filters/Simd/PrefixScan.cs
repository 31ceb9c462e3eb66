using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters;

/// <summary>Runs y[n] = decay·y[n−1] + x[n] over two vectors of consecutive ticks at once.</summary>
/// <remarks>
/// The ticks are split into evens and odds, and only the odds are scanned, which nearly halves the work.
/// With four lanes, decay ½, no carry and x = (8, 0, 0, 0, 8, 0, 0, 0):
/// <code>
/// pairs, ½·even + odd                        4    0    4     0
/// stage 0: lanes 1, 3 add ¼ of lanes 0, 2    4    1    4     1
/// stage 1: lanes 2, 3 add ¼, 1/16 of lane 1  4    1    4.25  1.0625    the odd y
/// even + ½ of the odd before it              8    2    8.5   2.125     the even y
/// </code>
/// Wider vectors hold the pairs in the order that <see cref="ILanes{T}.Evens"/> leaves them in; the tables allow for it.
/// </remarks>
internal readonly struct PrefixScan<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T decay, carryWeight, lastLane, previousLane, firstLane;
    private readonly T source0, source1, source2, source3, weight0, weight1, weight2, weight3;

    public PrefixScan(double decay)
    {
        // Lane 4j + k holds pair 2j + k of the first vector for k < 2, and of the second vector otherwise.
        int[] pairOf = [.. Enumerable.Range(0, T.Count).Select(lane => (lane / 4 * 2) + (lane & 1) + ((lane & 2) * T.Count / 4))];
        T From(Func<int, int> source) => T.Indices([.. pairOf.Select(pair => Array.IndexOf(pairOf, source(pair)))]);
        T Of(Func<int, float> value) => MemoryMarshal.Cast<float, T>(pairOf.Select(value).ToArray())[0];
        float Over(int pairs) => Flush(Math.Pow(decay, 2 * pairs));

        // In each stage, the upper half of every run of 2·half pairs adds the last of the lower half.
        (T, T) Stage(int half) => (
            From(pair => (pair & half) == 0 ? pair : (pair & -half) - 1),
            Of(pair => (pair & half) == 0 ? 0 : Over((pair % half) + 1)));

        this.decay = T.All(Flush(decay));
        ((source0, weight0), (source1, weight1)) = (Stage(1), Stage(2));
        ((source2, weight2), (source3, weight3)) = (Stage(4), Stage(8));
        carryWeight = Of(pair => Over(pair + 1));
        lastLane = From(_ => T.Count - 1);
        previousLane = From(pair => Math.Max(pair - 1, 0));
        firstLane = Of(pair => BitConverter.Int32BitsToSingle(pair == 0 ? -1 : 0));
    }

    /// <summary><paramref name="carry"/> holds the latest y in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T Even, T Odd) Run(T even, T odd, ref T carry)
    {
        T y = T.Fma(decay, even, odd);
        y = T.Fma(weight0, T.Permute(y, source0), y);
        y = T.Fma(weight1, T.Permute(y, source1), y);
        if (T.Count > 4)
        {
            y = T.Fma(weight2, T.Permute(y, source2), y);
        }

        if (T.Count > 8)
        {
            y = T.Fma(weight3, T.Permute(y, source3), y);
        }

        y = T.Fma(carryWeight, carry, y);
        T before = T.Select(firstLane, carry, T.Permute(y, previousLane));
        carry = T.Permute(y, lastLane);
        return (T.Fma(decay, before, even), y);
    }

    // Products with such weights would be subnormal, which is a hundred times slower on some processors.
    private static float Flush(double weight) => weight < 1e-20 ? 0 : (float)weight;
}
