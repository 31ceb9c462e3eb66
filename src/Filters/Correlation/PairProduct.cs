using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>The inner half of both correlators: c[n] / <see cref="Scale"/> from the four signals. The scalar version.</summary>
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
            MultiplyScalar(signals, products, done);
        }
    }

    /// <summary>Handles as many leading ticks as it can do faster, and returns their number.</summary>
    protected virtual int MultiplyVectors(Signals signals, Signals products) => 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyScalar(Signals signals, Signals products, int start)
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
