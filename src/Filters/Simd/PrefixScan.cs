using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters;

/// <summary>Computes y[n] = decay·y[n−1] + x[n] over a transposed <see cref="Tile{T}"/>, four ticks to a lane.</summary>
/// <remarks>
/// Only one value in four crosses lanes, which is the costly part.
/// With four lanes, decay ½, and x = 4096 at ticks 0 and 8, else 0:
/// <code>
/// Gather: y had each lane begun at 0; its last is      512    0     512    0
/// Spread 0: lanes 1, 3 add 1/16 of lanes 0, 2          512    32    512    32
/// Spread 1: lanes 2, 3 add 1/16, 1/256 of lane 1       512    32    514    32.125    y at ticks 3, 7, 11, 15
/// Finish: add ½, ¼, ⅛ of the lane before               4096   256   4112   257       y at ticks 0, 4, 8, 12
/// </code>
/// Each step waits for the one before, so callers take several signals through a step together.
/// </remarks>
internal readonly struct PrefixScan<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T decay, decay2, decay3, carryWeight, lastLane, previousLane, firstLane;
    private readonly Stage stage0, stage1, stage2, stage3;

    public PrefixScan(double decay)
    {
        int[] groupIn = [.. Enumerable.Range(0, T.Count).Select(Tile<T>.GroupIn)];
        T From(Func<int, int> source) => T.Indices([.. groupIn.Select(group => Array.IndexOf(groupIn, source(group)))]);
        T Of(Func<int, float> value) => MemoryMarshal.Cast<float, T>(groupIn.Select(value).ToArray())[0];
        float Over(int groups) => Flush(Math.Pow(decay, 4 * groups));

        // In each stage, the upper half of every run of 2·half lanes adds the last of the lower half.
        Stage Halves(int half) => new(
            From(group => (group & half) == 0 ? group : (group & -half) - 1),
            Of(group => (group & half) == 0 ? 0 : Over((group % half) + 1)));

        this.decay = T.All(Flush(decay));
        decay2 = T.All(Flush(decay * decay));
        decay3 = T.All(Flush(decay * decay * decay));
        stage0 = Halves(1);
        stage1 = Halves(2);
        stage2 = Halves(4);
        stage3 = Halves(8);
        carryWeight = Of(group => Over(group + 1));
        lastLane = From(_ => T.Count - 1);
        previousLane = From(group => Math.Max(group - 1, 0));
        firstLane = Of(group => BitConverter.Int32BitsToSingle(group == 0 ? -1 : 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> Gather(in Tile<T> x)
    {
        T second = T.Fma(x.A, decay, x.B);
        T third = T.Fma(second, decay, x.C);
        return new(x.A, second, third, T.Fma(third, decay, x.D));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(ref T p, ref T q)
    {
        p = stage0.Apply(p);
        q = stage0.Apply(q);
        p = stage1.Apply(p);
        q = stage1.Apply(q);
        if (T.Count > 4)
        {
            p = stage2.Apply(p);
            q = stage2.Apply(q);
        }

        if (T.Count > 8)
        {
            p = stage3.Apply(p);
            q = stage3.Apply(q);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(ref T p, ref T q, ref T r, ref T s)
    {
        p = stage0.Apply(p);
        q = stage0.Apply(q);
        r = stage0.Apply(r);
        s = stage0.Apply(s);
        p = stage1.Apply(p);
        q = stage1.Apply(q);
        r = stage1.Apply(r);
        s = stage1.Apply(s);
        if (T.Count > 4)
        {
            p = stage2.Apply(p);
            q = stage2.Apply(q);
            r = stage2.Apply(r);
            s = stage2.Apply(s);
        }

        if (T.Count > 8)
        {
            p = stage3.Apply(p);
            q = stage3.Apply(q);
            r = stage3.Apply(r);
            s = stage3.Apply(s);
        }
    }

    /// <summary>y at every tick.</summary>
    /// <param name="gathered">From <see cref="Gather"/>.</param>
    /// <param name="spread">Its last vector, spread.</param>
    /// <param name="carry">The latest y, in every lane.</param>
    /// <param name="before">y at the tick before each lane's first.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> Finish(in Tile<T> gathered, T spread, ref T carry, out T before)
    {
        before = Before(spread, ref carry, out T last);
        return new(T.Fma(before, decay, gathered.A), T.Fma(before, decay2, gathered.B), T.Fma(before, decay3, gathered.C), last);
    }

    /// <summary>y at the tick before each lane's first, and in <paramref name="last"/> at its last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Before(T spread, ref T carry, out T last)
    {
        last = T.Fma(carry, carryWeight, spread);
        T before = T.Select(firstLane, carry, T.Permute(last, previousLane));
        carry = T.Permute(last, lastLane);
        return before;
    }

    /// <summary>Moves each lane's value to the next, and puts <paramref name="first"/> in the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Delay(T values, T first) => T.Select(firstLane, first, T.Permute(values, previousLane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Last(T values) => T.First(T.Permute(values, lastLane));

    // Products with such weights would be subnormal, which is a hundred times slower on some processors.
    private static float Flush(double weight) => weight < 1e-20 ? 0 : (float)weight;

    private readonly struct Stage(T sources, T weights)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply(T y) => T.Fma(T.Permute(y, sources), weights, y);
    }
}
