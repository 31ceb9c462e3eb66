using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

internal static class ChannelFold
{
    /// <summary>Combines the lanes of each of four vectors, and returns the four results side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Across<T, TFold>(T a, T b, T c, T d)
        where T : unmanaged, ILanes<T>
        where TFold : IFold
    {
        T ab = TFold.Combine(T.Evens(a, b), T.Odds(a, b));
        T cd = TFold.Combine(T.Evens(c, d), T.Odds(c, d));
        return T.Fold<TFold>(TFold.Combine(T.Evens(ab, cd), T.Odds(ab, cd)));
    }
}
