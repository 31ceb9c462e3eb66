using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>The code path of the filters. All give the same results up to rounding, on any processor.</summary>
public enum VectorWidth
{
    /// <summary>The widest that the processor runs well.</summary>
    Auto,

    /// <summary>One tick at a time, in double precision.</summary>
    Scalar,

    /// <summary>SSE or Neon.</summary>
    Bits128,

    /// <summary>AVX2.</summary>
    Bits256,

    /// <summary>AVX-512.</summary>
    Bits512,
}

internal static class VectorWidths
{
    /// <summary>The width itself, or for Auto the one that it stands for on this processor.</summary>
    public static VectorWidth Resolve(this VectorWidth width) => width switch
    {
        not VectorWidth.Auto => width,
        _ when Vector512.IsHardwareAccelerated => VectorWidth.Bits512,
        _ when Vector256.IsHardwareAccelerated => VectorWidth.Bits256,
        _ when Vector128.IsHardwareAccelerated => VectorWidth.Bits128,
        _ => VectorWidth.Scalar,
    };
}
