using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>The inner half of both correlators: c[n] / <see cref="Scale"/> from the four signals. This is the plain version.</summary>
internal class PairProduct(CorrelatorForm form, double a)
{
    /// <summary>The factor that the products lack. The outer average applies it for free.</summary>
    public double Scale { get; } = form == CorrelatorForm.Symmetric ? (1 - a) / (1 + a) : (1 - a) * (1 - a);

    /// <summary>a = exp(−dt/τc).</summary>
    public double Decay { get; } = a;

    /// <summary>u·Sv + v·Su − u·v is Su[n]·Sv[n] − a²·Su[n−1]·Sv[n−1], so the two forms differ in this weight alone.</summary>
    public double WeightOfPrevious { get; } = form == CorrelatorForm.Symmetric ? -a * a : 0;

    /// <summary>S[n] = a·S[n−1] + I[n] of each channel.</summary>
    public double[] Sums { get; } = new double[4];

    public static PairProduct Create(CorrelatorForm form, double a, VectorWidth width) => width.Resolve() switch
    {
        // Single precision cannot hold an a this close to 1 well enough.
        _ when a > 0.9999 => new PairProduct(form, a),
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
            Span<float> u = signals[2 * pair];
            Span<float> v = signals[(2 * pair) + 1];
            Span<float> c = products[pair];
            double su = Sums[2 * pair];
            double sv = Sums[(2 * pair) + 1];
            for (int n = start; n < u.Length; n++)
            {
                su = (Decay * su) + u[n];
                sv = (Decay * sv) + v[n];
                c[n] = (float)(form == CorrelatorForm.Symmetric ? (u[n] * sv) + (v[n] * (su - u[n])) : su * sv);
            }

            Sums[2 * pair] = su;
            Sums[(2 * pair) + 1] = sv;
        }
    }
}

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
