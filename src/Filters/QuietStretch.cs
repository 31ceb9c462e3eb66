using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>
/// Takes the exponential correlators through a chunk in which neither comes near its floor, keeping no value but the last.
/// That is nearly every chunk, and it takes half the time of working out C at each tick.
/// </summary>
internal abstract class QuietStretch
{
    /// <summary>Null where there is no such shortcut.</summary>
    public static QuietStretch? Create(PairProduct inner, OuterAverage outer, VectorWidth width) => width.Resolve() switch
    {
        // Near a² = b, the sum below would divide by almost nothing.
        _ when inner.WeightOfPrevious / (1 - outer.Leak) < -0.99 => null,
        VectorWidth.Bits128 => new QuietStretch<Lanes128>(inner, outer, narrower: null),
        VectorWidth.Bits256 => new QuietStretch<Lanes256>(inner, outer, Create(inner, outer, VectorWidth.Bits128)),
        VectorWidth.Bits512 => new QuietStretch<Lanes512>(inner, outer, Create(inner, outer, VectorWidth.Bits256)),
        _ => null,
    };

    /// <summary>Returns how many leading ticks it took: none if a correlator may cross. Neither pair may be followed as flipped.</summary>
    public abstract int Pass(Signals signals);
}

/// <remarks>
/// Each lane takes one run of the chunk, so the recursions are plain multiply-adds, and one prefix scan joins the runs.
/// With P = Su·Sv, both forms have c[n] = P[n] + w·P[n−1]. So C = unit·(Q + r·P), with Q[n] = b·Q[n−1] + P[n] and r = −w/(b + w).
/// </remarks>
internal sealed class QuietStretch<T> : QuietStretch
    where T : unmanaged, ILanes<T>
{
    private readonly PairProduct inner;
    private readonly OuterAverage outer;
    private readonly QuietStretch? narrower;
    private readonly double r, unit, perUnit;
    private readonly Signals runs = Signals.Allocate(4);

    // By the number of tiles in the chunk, less one.
    private readonly Aligned<Joins>[] joins;

    public QuietStretch(PairProduct inner, OuterAverage outer, QuietStretch? narrower)
    {
        this.inner = inner;
        this.outer = outer;
        this.narrower = narrower;
        double a = inner.Decay, b = 1 - outer.Leak, w = inner.WeightOfPrevious;
        (r, unit) = (-w / (b + w), inner.Scale * outer.Leak * (1 + (w / b)));
        perUnit = 1 / unit;
        joins = new Aligned<Joins>[Signals.MaxChunk / Tile<T>.Length];
        for (int tiles = 1; tiles <= joins.Length; tiles++)
        {
            joins[tiles - 1] = new(new(new(Math.Pow(a, tiles)), new(Math.Pow(b, tiles)), T.All((float)Math.Pow(b, 4 * tiles))));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Pass(Signals signals)
    {
        int count = signals.Length & -Tile<T>.Length, rest = signals.Length - count;
        if (count > 0 && !TryPass(ref signals.Row(0), count))
        {
            return 0;
        }

        return rest < Tile<Lanes128>.Length || narrower is null ? count : count + narrower.Pass(signals.Slice(count, rest));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryPass(ref float ticks, nint count)
    {
        nint run = (nint)((nuint)count / (nuint)T.Count);
        ref readonly var join = ref joins[(run >> 2) - 1].Value;
        ref float kept = ref runs.Row(0);
        T a = T.All((float)inner.Decay), s0 = default, s1 = default, s2 = default, s3 = default;
        for (nint step = 0; step < run; step += 4)
        {
            ref float from = ref Unsafe.Add(ref ticks, step), to = ref Unsafe.Add(ref kept, step * T.Count);
            s0 = Deal(ref from, run, ref to, 0, a, s0);
            s1 = Deal(ref from, run, ref to, Signals.Stride, a, s1);
            s2 = Deal(ref from, run, ref to, 2 * Signals.Stride, a, s2);
            s3 = Deal(ref from, run, ref to, 3 * Signals.Stride, a, s3);
        }

        // From where each run would end, had it begun at 0, to where it does begin.
        var sums = inner.Sums.AsSpan(0, 4);
        T end0 = T.All((float)sums[0]), end1 = T.All((float)sums[1]), end2 = T.All((float)sums[2]), end3 = T.All((float)sums[3]);
        join.Inner.Spread(ref s0, ref s1, ref s2, ref s3);
        (s0, s1) = (join.Inner.Before(s0, ref end0, out _), join.Inner.Before(s1, ref end1, out _));
        (s2, s3) = (join.Inner.Before(s2, ref end2, out _), join.Inner.Before(s3, ref end3, out _));

        Start x = Begin(outer.C12, sums[0] * sums[1]), z = Begin(outer.C34, sums[2] * sums[3]);
        T b = T.All((float)(1 - outer.Leak)), weight = T.All((float)r), drift12 = T.All(x.Drift), drift34 = T.All(z.Drift);
        T q12 = default, q34 = default, least12 = T.All(float.PositiveInfinity), least34 = least12;
        for (nint n = 0; n < count; n += T.Count)
        {
            ref float step = ref Unsafe.Add(ref kept, n);
            (s0, s1) = (T.Fma(s0, a, T.Load(ref step, 0)), T.Fma(s1, a, T.Load(ref step, Signals.Stride)));
            (s2, s3) = (T.Fma(s2, a, T.Load(ref step, 2 * Signals.Stride)), T.Fma(s3, a, T.Load(ref step, 3 * Signals.Stride)));
            T p12 = T.Fma(s0, s1, drift12), p34 = T.Fma(s2, s3, drift34);
            (q12, q34) = (T.Fma(q12, b, p12), T.Fma(q34, b, p34));
            (least12, least34) = (T.Min(least12, T.Fma(p12, weight, q12)), T.Min(least34, T.Fma(p34, weight, q34)));
        }

        // Q too began at 0 in each run. What the runs before it add lies between their sum and its faded value.
        T change12 = default, change34 = default;
        join.Outer.Spread(ref q12, ref q34);
        (q12, q34) = (join.Outer.Before(q12, ref change12, out _), join.Outer.Before(q34, ref change34, out _));
        if (T.AnyBelow(least12 + T.Min(q12, q12 * join.Fade), T.All(x.Floor)) || T.AnyBelow(least34 + T.Min(q34, q34 * join.Fade), T.All(z.Floor)))
        {
            return false;
        }

        (sums[0], sums[1], sums[2], sums[3]) = (T.First(end0), T.First(end1), T.First(end2), T.First(end3));
        outer.C12.Value = unit * (x.Q + T.First(change12) + (r * sums[0] * sums[1]));
        outer.C34.Value = unit * (z.Q + T.First(change34) + (r * sums[2] * sums[3]));
        return true;
    }

    /// <summary>Deals the next four ticks of every run to its lane, keeps them, and takes S through them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Deal(ref float ticks, nint run, ref float kept, nuint row, in T a, T sum)
    {
        nint vector = run * (T.Count / 4);
        var tile = new Tile<T>(
            T.LoadFours(ref ticks, run, row), T.LoadFours(ref Unsafe.Add(ref ticks, vector), run, row),
            T.LoadFours(ref Unsafe.Add(ref ticks, 2 * vector), run, row), T.LoadFours(ref Unsafe.Add(ref ticks, 3 * vector), run, row)).Transpose();
        tile.Store(ref kept, (nint)row);
        return T.Fma(T.Fma(T.Fma(T.Fma(sum, a, tile.A), a, tile.B), a, tile.C), a, tile.D);
    }

    // Only Q's change since the start is held in single precision. It is driven by P + drift, with drift = −(1 − b)·Q at the start.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Start Begin(in OuterAverage.Pair pair, double product)
    {
        double q = (pair.Value * perUnit) - (r * product), drift = -outer.Leak * q;
        return new Start(q, (float)drift, (float)((pair.Floor * perUnit) - q + (r * drift)));
    }

    private readonly record struct Start(double Q, float Drift, float Floor);

    private readonly struct Joins(PrefixScan<T> inner, PrefixScan<T> outer, T fade)
    {
        public readonly PrefixScan<T> Inner = inner, Outer = outer;
        public readonly T Fade = fade;
    }
}
