using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>Compares a group of four channels at once, in vectors that hold one value for each.</summary>
internal static class ChannelMask
{
    /// <summary>The channels on which a comparison came out true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ChannelSet Where(Vector128<float> comparison) => new(comparison.ExtractMostSignificantBits());

    /// <summary>The channels on which a is less than b. A NaN is below nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ChannelSet Below(Vector128<float> a, Vector128<float> b) =>
        new(Vector128.LessThan(a, b).ExtractMostSignificantBits());
}
