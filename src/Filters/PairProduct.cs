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
        nint count = Math.Min(signals.Length, products.Length) & -(2 * T.Count);
        bool symmetric = Symmetric;
        double[] sums = Sums;
        for (int pair = 0; pair < 2 && count > 0; pair++)
        {
            ref float u = ref signals.Row(2 * pair), v = ref signals.Row((2 * pair) + 1), c = ref products.Row(pair);
            T carryU = T.All((float)sums[2 * pair]), carryV = T.All((float)sums[(2 * pair) + 1]);
            for (nint n = 0; n < count; n += 2 * T.Count)
            {
                T u0 = T.Load(ref u, n), u1 = T.Load(ref u, n + T.Count), v0 = T.Load(ref v, n), v1 = T.Load(ref v, n + T.Count);
                T uEven = T.Evens(u0, u1), uOdd = T.Odds(u0, u1), vEven = T.Evens(v0, v1), vOdd = T.Odds(v0, v1);
                var (suEven, suOdd) = scan.Run(uEven, uOdd, ref carryU);
                var (svEven, svOdd) = scan.Run(vEven, vOdd, ref carryV);
                T even, odd;
                if (symmetric)
                {
                    even = T.Fma(uEven, svEven, vEven * (suEven - uEven));
                    odd = T.Fma(uOdd, svOdd, vOdd * (suOdd - uOdd));
                }
                else
                {
                    (even, odd) = (suEven * svEven, suOdd * svOdd);
                }

                var (first, second) = T.Zip(even, odd);
                T.Store(first, ref c, n);
                T.Store(second, ref c, n + T.Count);
            }

            (sums[2 * pair], sums[(2 * pair) + 1]) = (T.First(carryU), T.First(carryV));
        }

        return (int)count;
    }
}
