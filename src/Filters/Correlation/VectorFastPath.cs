using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>The <see cref="FastPath"/> at one vector width. It leaves the end of a chunk to the next narrower one.</summary>
/// <remarks>
/// The chunk is split into as many runs of consecutive ticks as a vector has lanes, and each lane filters one run. So the
/// recursions are plain multiply-adds, and one prefix scan joins the runs.
/// With P = Su·Sv, both forms have c[n] = P[n] + w·P[n−1]. So C = unit·(Q + r·P), with Q[n] = b·Q[n−1] + P[n] and r = −w/(b + w).
/// </remarks>
internal sealed class VectorFastPath<T> : FastPath
    where T : unmanaged, ILanes<T>
{
    private const int Row = Signals.Stride;
    private readonly PairProduct inner;
    private readonly OuterAverage outer;
    private readonly FastPath? narrower;
    private readonly float innerDecay, outerDecay, productWeight;
    private readonly double r, unit, perUnit;
    private readonly Signals runs = Signals.Allocate(4);

    // By the number of tiles in the chunk, less one.
    private readonly Aligned<Joins>[] joins;

    public VectorFastPath(PairProduct inner, OuterAverage outer, FastPath? narrower)
    {
        this.inner = inner;
        this.outer = outer;
        this.narrower = narrower;
        double a = inner.Decay;
        double b = 1 - outer.Leak;
        double w = inner.WeightOfPrevious;
        r = -w / (b + w);
        unit = inner.Scale * outer.Leak * (1 + (w / b));
        perUnit = 1 / unit;
        innerDecay = (float)a;
        outerDecay = (float)b;
        productWeight = (float)r;
        joins = new Aligned<Joins>[Signals.MaxChunk / Tile<T>.Length];
        for (int tiles = 1; tiles <= joins.Length; tiles++)
        {
            joins[tiles - 1] = new(new(new(Math.Pow(a, tiles)), new(Math.Pow(b, tiles)), T.All((float)Math.Pow(b, 4 * tiles))));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Advance(Signals signals)
    {
        int count = signals.Length & -Tile<T>.Length;
        int rest = signals.Length - count;
        if (count > 0)
        {
            SplitIntoRuns(ref signals.Row(0), count);
            if (!TryFilterRuns(count))
            {
                return 0;
            }
        }

        return rest < Tile<Lanes128>.Length || narrower is null ? count : count + narrower.Advance(signals.Slice(count, rest));
    }

    /// <summary>Stores each run in its lane, and behind them each run's final S, counted from 0 at its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SplitIntoRuns(ref float ticks, nint count)
    {
        nint run = (nint)((nuint)count / (nuint)T.Count);
        ref float stored = ref runs.Row(0);
        T a = T.All(innerDecay);
        T s0 = default;
        T s1 = default;
        T s2 = default;
        T s3 = default;
        if (run == 4)
        {
            // One tile is in the order of its runs already.
            s0 = StoreRuns(Tile<T>.Load(ref ticks, 0), ref stored, 0, a, s0);
            s1 = StoreRuns(Tile<T>.Load(ref ticks, Row), ref stored, Row, a, s1);
            s2 = StoreRuns(Tile<T>.Load(ref ticks, 2 * Row), ref stored, 2 * Row, a, s2);
            s3 = StoreRuns(Tile<T>.Load(ref ticks, 3 * Row), ref stored, 3 * Row, a, s3);
        }
        else
        {
            // The lengths of one, two and three runs.
            nuint run1 = (nuint)run;
            nuint run2 = 2 * run1;
            nuint run3 = 3 * run1;
            nint quarter = run * (T.Count / 4);
            for (nint step = 0; step < run; step += 4)
            {
                ref float q1 = ref Unsafe.Add(ref ticks, step);
                ref float q2 = ref Unsafe.Add(ref q1, quarter);
                ref float q3 = ref Unsafe.Add(ref q2, quarter);
                ref float q4 = ref Unsafe.Add(ref q3, quarter);
                ref float to = ref Unsafe.Add(ref stored, step * T.Count);
                s0 = StoreRuns(LoadFours(ref q1, ref q2, ref q3, ref q4, 0, run1, run2, run3), ref to, 0, a, s0);
                s1 = StoreRuns(LoadFours(ref q1, ref q2, ref q3, ref q4, Row, run1, run2, run3), ref to, Row, a, s1);
                s2 = StoreRuns(LoadFours(ref q1, ref q2, ref q3, ref q4, 2 * Row, run1, run2, run3), ref to, 2 * Row, a, s2);
                s3 = StoreRuns(LoadFours(ref q1, ref q2, ref q3, ref q4, 3 * Row, run1, run2, run3), ref to, 3 * Row, a, s3);
            }
        }

        new Tile<T>(s0, s1, s2, s3).Store(ref stored, Signals.MaxChunk);
    }

    // Apart from SplitIntoRuns, since the compiler keeps only so many values of one method in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryFilterRuns(nint count)
    {
        ref readonly var join = ref joins[((nuint)count / (nuint)Tile<T>.Length) - 1].Value;
        ref float stored = ref runs.Row(0);
        var ends = Tile<T>.Load(ref stored, Signals.MaxChunk);
        T a = T.All(innerDecay);
        T s0 = ends.A;
        T s1 = ends.B;
        T s2 = ends.C;
        T s3 = ends.D;

        // Turns each run's final S, counted from 0, into the true S at its start.
        var sums = inner.Sums.AsSpan(0, 4);
        s0 = join.Inner.Delay(s0, T.All((float)sums[0]));
        s1 = join.Inner.Delay(s1, T.All((float)sums[1]));
        s2 = join.Inner.Delay(s2, T.All((float)sums[2]));
        s3 = join.Inner.Delay(s3, T.All((float)sums[3]));
        join.Inner.Spread(ref s0, ref s1, ref s2, ref s3);

        Start x = Begin(outer.C12, sums[0] * sums[1]);
        Start z = Begin(outer.C34, sums[2] * sums[3]);
        T b = T.All(outerDecay);
        T drift12 = T.All(x.Drift);
        T drift34 = T.All(z.Drift);
        T q12 = default;
        T q34 = default;
        T leastQ12 = T.All(float.PositiveInfinity);
        T leastQ34 = leastQ12;
        T leastP12 = leastQ12;
        T leastP34 = leastQ12;
        for (nint n = 0; n < count; n += T.Count)
        {
            s0 = T.Fma(s0, a, T.Load(ref stored, n));
            s1 = T.Fma(s1, a, T.Load(ref stored, n + Row));
            s2 = T.Fma(s2, a, T.Load(ref stored, n + (2 * Row)));
            s3 = T.Fma(s3, a, T.Load(ref stored, n + (3 * Row)));
            T p12 = T.Fma(s0, s1, drift12);
            T p34 = T.Fma(s2, s3, drift34);
            q12 = T.Fma(q12, b, p12);
            q34 = T.Fma(q34, b, p34);
            leastP12 = T.Min(leastP12, p12);
            leastP34 = T.Min(leastP34, p34);
            leastQ12 = T.Min(leastQ12, q12);
            leastQ34 = T.Min(leastQ34, q34);
        }

        // As r is not negative, Q + r·P was never below these.
        T least12 = T.Fma(leastP12, T.All(productWeight), leastQ12);
        T least34 = T.Fma(leastP34, T.All(productWeight), leastQ34);

        // Q too began at 0 in each run. What the runs before it add lies between their sum and its faded value.
        join.Outer.Spread(ref q12, ref q34);
        T before12 = join.Outer.Delay(q12, default);
        T before34 = join.Outer.Delay(q34, default);
        T margin12 = least12 - T.All(x.Floor) + T.Min(before12, before12 * join.Fade);
        T margin34 = least34 - T.All(z.Floor) + T.Min(before34, before34 * join.Fade);
        if (T.AnyBelow(T.Min(margin12, margin34), default))
        {
            return false;
        }

        sums[0] = join.Inner.Last(s0);
        sums[1] = join.Inner.Last(s1);
        sums[2] = join.Inner.Last(s2);
        sums[3] = join.Inner.Last(s3);
        outer.C12.Value = unit * (x.Q + join.Outer.Last(q12) + (r * sums[0] * sums[1]));
        outer.C34.Value = unit * (z.Q + join.Outer.Last(q34) + (r * sums[2] * sums[3]));
        return true;
    }

    /// <summary>The next four ticks of every run, from the quarters q1 to q4 of the chunk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Tile<T> LoadFours(
        ref float q1, ref float q2, ref float q3, ref float q4, nuint row, nuint run1, nuint run2, nuint run3) => new(
            T.LoadFours(ref q1, row, run1, run2, run3), T.LoadFours(ref q2, row, run1, run2, run3),
            T.LoadFours(ref q3, row, run1, run2, run3), T.LoadFours(ref q4, row, run1, run2, run3));

    /// <summary>Stores four ticks of every run in its lane, and returns S after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T StoreRuns(in Tile<T> fours, ref float stored, nint row, in T a, T sum)
    {
        var tile = fours.Transpose();
        tile.Store(ref stored, row);
        return T.Fma(T.Fma(T.Fma(T.Fma(sum, a, tile.A), a, tile.B), a, tile.C), a, tile.D);
    }

    // Only Q's change since the start is held in single precision.
    // It is driven by P + drift, with drift = −(1 − b)·Q at the start.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Start Begin(in OuterAverage.Pair pair, double product)
    {
        double q = (pair.Value * perUnit) - (r * product);
        double drift = -outer.Leak * q;
        return new Start(q, (float)drift, (float)((pair.Floor * perUnit) - q + (r * drift)));
    }

    private readonly record struct Start(double Q, float Drift, float Floor);

    private readonly struct Joins(PrefixScan<T> inner, PrefixScan<T> outer, T fade)
    {
        public readonly PrefixScan<T> Inner = inner;
        public readonly PrefixScan<T> Outer = outer;
        public readonly T Fade = fade;
    }
}
