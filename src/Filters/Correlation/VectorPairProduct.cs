using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>The vector version of <see cref="PairProduct"/>.</summary>
internal sealed class VectorPairProduct<T>(CorrelatorForm form, double a) : PairProduct(form, a)
    where T : unmanaged, ILanes<T>
{
    private readonly Aligned<PrefixScan<T>> tables = new(new(a));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int MultiplyVectors(Signals signals, Signals products)
    {
        nint count = Math.Min(signals.Length, products.Length) & -Tile<T>.Length;
        if (count == 0)
        {
            return 0;
        }

        var sums = Sums.AsSpan(0, 4);
        T carry0 = T.All((float)sums[0]);
        T carry1 = T.All((float)sums[1]);
        T carry2 = T.All((float)sums[2]);
        T carry3 = T.All((float)sums[3]);
        ref float row0 = ref signals.Row(0);
        ref float row1 = ref signals.Row(1);
        ref float row2 = ref signals.Row(2);
        ref float row3 = ref signals.Row(3);
        ref float c12 = ref products.Row(0);
        ref float c34 = ref products.Row(1);
        ref readonly var scan = ref tables.Value;
        T weight = T.All((float)WeightOfPrevious);
        for (nint n = 0; n < count; n += Tile<T>.Length)
        {
            Tile<T> x12 = scan.Gather(Tile<T>.Load(ref row0, n).Transpose());
            Tile<T> x34 = scan.Gather(Tile<T>.Load(ref row1, n).Transpose());
            Tile<T> z13 = scan.Gather(Tile<T>.Load(ref row2, n).Transpose());
            Tile<T> z24 = scan.Gather(Tile<T>.Load(ref row3, n).Transpose());
            T y0 = x12.D;
            T y1 = x34.D;
            T y2 = z13.D;
            T y3 = z24.D;
            scan.Spread(ref y0, ref y1, ref y2, ref y3);
            Tile<T> su = scan.Finish(x12, y0, ref carry0, out T beforeU);
            Tile<T> sv = scan.Finish(x34, y1, ref carry1, out T beforeV);
            Multiply(su, sv, beforeU * beforeV, weight).Transpose().Store(ref c12, n);
            su = scan.Finish(z13, y2, ref carry2, out beforeU);
            sv = scan.Finish(z24, y3, ref carry3, out beforeV);
            Multiply(su, sv, beforeU * beforeV, weight).Transpose().Store(ref c34, n);
        }

        sums[0] = T.First(carry0);
        sums[1] = T.First(carry1);
        sums[2] = T.First(carry2);
        sums[3] = T.First(carry3);
        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Tile<T> Multiply(in Tile<T> su, in Tile<T> sv, T before, in T weight)
    {
        T p0 = su.A * sv.A;
        T p1 = su.B * sv.B;
        T p2 = su.C * sv.C;
        T p3 = su.D * sv.D;
        return new(T.Fma(before, weight, p0), T.Fma(p0, weight, p1), T.Fma(p1, weight, p2), T.Fma(p2, weight, p3));
    }
}
