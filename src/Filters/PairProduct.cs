using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>The inner half of both correlators: c[n] / <see cref="Scale"/> from the four signals. This is the plain version.</summary>
internal class PairProduct(CorrelatorForm form, double a)
{
    /// <summary>The factor that the products lack. The outer average applies it for free.</summary>
    public double Scale { get; } = form == CorrelatorForm.Symmetric ? (1 - a) / (1 + a) : (1 - a) * (1 - a);

    protected bool Symmetric { get; } = form == CorrelatorForm.Symmetric;

    /// <summary>S[n] = a·S[n−1] + I[n] of each channel.</summary>
    protected double[] Sums { get; } = new double[4];

    public static PairProduct Create(CorrelatorForm form, double a, VectorWidth width) => width.Resolve() switch
    {
        VectorWidth.Bits128 => new VectorPairProduct<Lanes128>(form, a),
        VectorWidth.Bits256 => new VectorPairProduct<Lanes256>(form, a),
        VectorWidth.Bits512 => new VectorPairProduct<Lanes512>(form, a),
        _ => new PairProduct(form, a),
    };

    public void Reset() => Array.Clear(Sums);

    public void Multiply(Signals signals, Signals products)
    {
        int done = MultiplyVectors(signals, products);
        if (done < signals.Length)
        {
            MultiplyPlainly(signals, products, done);
        }
    }

    /// <summary>Handles as many leading ticks as it can do faster, and returns their number.</summary>
    protected virtual int MultiplyVectors(Signals signals, Signals products) => 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyPlainly(Signals signals, Signals products, int start)
    {
        for (int pair = 0; pair < 2; pair++)
        {
            Span<float> u = signals[2 * pair], v = signals[(2 * pair) + 1], c = products[pair];
            double su = Sums[2 * pair], sv = Sums[(2 * pair) + 1];
            for (int n = start; n < u.Length; n++)
            {
                su = (a * su) + u[n];
                sv = (a * sv) + v[n];
                c[n] = (float)(Symmetric ? (u[n] * sv) + (v[n] * (su - u[n])) : su * sv);
            }

            (Sums[2 * pair], Sums[(2 * pair) + 1]) = (su, sv);
        }
    }
}

internal sealed class VectorPairProduct<T>(CorrelatorForm form, double a) : PairProduct(form, a)
    where T : unmanaged, ILanes<T>
{
    private readonly PrefixScan<T> scan = new(a);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int MultiplyVectors(Signals signals, Signals products)
    {
        nint count = Math.Min(signals.Length, products.Length) & -Tile<T>.Length;
        if (count == 0)
        {
            return 0;
        }

        var sums = Sums.AsSpan(0, 4);
        T carry0 = T.All((float)sums[0]), carry1 = T.All((float)sums[1]), carry2 = T.All((float)sums[2]), carry3 = T.All((float)sums[3]);
        ref float row0 = ref signals.Row(0), row1 = ref signals.Row(1), row2 = ref signals.Row(2), row3 = ref signals.Row(3);
        ref float c12 = ref products.Row(0), c34 = ref products.Row(1);
        for (nint n = 0; n < count; n += Tile<T>.Length)
        {
            Tile<T> x12 = Tile<T>.Load(ref row0, n).Transpose(), x34 = Tile<T>.Load(ref row1, n).Transpose();
            T y0 = scan.Gather(x12), y1 = scan.Gather(x34);
            Tile<T> z13 = Tile<T>.Load(ref row2, n).Transpose(), z24 = Tile<T>.Load(ref row3, n).Transpose();
            T y2 = scan.Gather(z13), y3 = scan.Gather(z24);
            scan.Spread(ref y0, ref y1, ref y2, ref y3);
            Multiply(x12, x34, scan.Finish(x12, y0, ref carry0), scan.Finish(x34, y1, ref carry1)).Transpose().Store(ref c12, n);
            Multiply(z13, z24, scan.Finish(z13, y2, ref carry2), scan.Finish(z24, y3, ref carry3)).Transpose().Store(ref c34, n);
        }

        (sums[0], sums[1], sums[2], sums[3]) = (T.First(carry0), T.First(carry1), T.First(carry2), T.First(carry3));
        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Tile<T> Multiply(in Tile<T> u, in Tile<T> v, in Tile<T> su, in Tile<T> sv) => Symmetric
        ? new(
            T.Fma(u.A, sv.A, v.A * (su.A - u.A)), T.Fma(u.B, sv.B, v.B * (su.B - u.B)),
            T.Fma(u.C, sv.C, v.C * (su.C - u.C)), T.Fma(u.D, sv.D, v.D * (su.D - u.D)))
        : new(su.A * sv.A, su.B * sv.B, su.C * sv.C, su.D * sv.D);
}
