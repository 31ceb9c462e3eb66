using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>Four vectors of consecutive values, or after <see cref="Transpose"/>, every fourth value in each.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Tile<T>(T a, T b, T c, T d)
    where T : unmanaged, ILanes<T>
{
    public readonly T A = a;
    public readonly T B = b;
    public readonly T C = c;
    public readonly T D = d;

    public static int Length => 4 * T.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<T> Load<TSample>(ref TSample source, nint index)
        where TSample : unmanaged => new(
            T.Load(ref source, index), T.Load(ref source, index + T.Count),
            T.Load(ref source, index + (2 * T.Count)), T.Load(ref source, index + (3 * T.Count)));

    /// <summary>Four vectors that begin <paramref name="step"/> values apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<T> Load<TSample>(ref TSample source, nint index, nint step)
        where TSample : unmanaged => new(
            T.Load(ref source, index), T.Load(ref source, index + step),
            T.Load(ref source, index + (2 * step)), T.Load(ref source, index + (3 * step)));

    /// <summary>The permutation that puts the evens, or the odds, of two consecutive vectors back in their order.</summary>
    public static T OrderOfPairs()
    {
        int half = T.Count / 2;
        var pairs = Enumerable.Range(0, T.Count);
        return T.Indices([.. pairs.Select(pair => (pair % half / 2 * 4) + (pair / half * 2) + (pair & 1))]);
    }

    /// <summary>Which run of four values a lane holds after <see cref="Transpose"/>.</summary>
    public static int GroupIn(int lane) => (lane % 4 * T.Count / 4) + (lane / 4);

    /// <summary>Transposes each 4 × 4 square. It is its own inverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> Transpose()
    {
        T evens0 = T.Evens(A, B);
        T evens1 = T.Evens(C, D);
        T odds0 = T.Odds(A, B);
        T odds1 = T.Odds(C, D);
        return new(T.Evens(evens0, evens1), T.Evens(odds0, odds1), T.Odds(evens0, evens1), T.Odds(odds0, odds1));
    }

    /// <summary>value·scale + offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> Affine(T scale, T offset) =>
        new(T.Fma(A, scale, offset), T.Fma(B, scale, offset), T.Fma(C, scale, offset), T.Fma(D, scale, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float target, nint index)
    {
        T.Store(A, ref target, index);
        T.Store(B, ref target, index + T.Count);
        T.Store(C, ref target, index + (2 * T.Count));
        T.Store(D, ref target, index + (3 * T.Count));
    }
}
