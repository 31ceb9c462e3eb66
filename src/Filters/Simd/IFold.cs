using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>A way to combine lanes.</summary>
internal interface IFold
{
    static abstract T Combine<T>(T a, T b)
        where T : unmanaged, ILanes<T>;
}

internal readonly struct FoldSum : IFold
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Combine<T>(T a, T b)
        where T : unmanaged, ILanes<T> => a + b;
}

internal readonly struct FoldMin : IFold
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Combine<T>(T a, T b)
        where T : unmanaged, ILanes<T> => T.Min(a, b);
}

internal readonly struct FoldMax : IFold
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Combine<T>(T a, T b)
        where T : unmanaged, ILanes<T> => T.Max(a, b);
}
