using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>A vector of floats. A kernel written over this compiles to plain instructions for each width.</summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T All(float value);

    /// <summary>Reads <see cref="Count"/> samples of any wire type as floats.</summary>
    static abstract T Load<TSample>(ref TSample source, nint index)
        where TSample : unmanaged;

    /// <summary>Reads four floats into each 128 bits, from <paramref name="index"/> and from so much further on.</summary>
    static abstract T LoadFours(ref float source, nuint index, nuint second, nuint third, nuint fourth);

    /// <summary>Splits each lane into two 16-bit samples, less 32768 if unsigned, and times 65536 to save shifts.</summary>
    static abstract (T Low, T High) Widen<TSample>(T pairs);

    /// <summary>a·b + c.</summary>
    static abstract T Fma(in T a, in T b, in T c);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    static abstract bool AnyBelow(T a, T b);

    static abstract T Select(in T mask, in T whereSet, in T otherwise);

    /// <summary>(a0, a2, b0, b2) in each 128 bits. Shuffles inside 128 bits are the cheapest on every processor.</summary>
    static abstract T Evens(T a, T b);

    /// <summary>(a1, a3, b1, b3) in each 128 bits.</summary>
    static abstract T Odds(T a, T b);

    /// <summary>What <see cref="Permute"/> takes to fill lane i from lane <c>sources[i]</c>.</summary>
    static abstract T Indices(ReadOnlySpan<int> sources);

    static abstract T Permute(in T value, in T indices);

    /// <summary>Combines the 128-bit parts, lane by lane.</summary>
    static abstract Vector128<float> Fold<TFold>(T value)
        where TFold : IFold;

    static abstract float First(T value);

    static abstract void Store(T value, ref float target, nint index);
}
