using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Protocol;

/// <summary>The version and limits of the wire protocol.</summary>
public static class Wire
{
    /// <summary>The value of every message's <c>v</c>.</summary>
    public const int Version = 1;

    /// <summary>The largest frame that is read.</summary>
    public const int MaxFrameBytes = 16 << 20;

    /// <summary>How deeply the value of an unknown key may nest.</summary>
    public const int MaxNesting = 16;

    /// <summary>The bytes that one sample takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Size(this SampleType type) => type switch
    {
        SampleType.I8 => 1,
        SampleType.I16 or SampleType.U16 => 2,
        SampleType.I32 or SampleType.F32 => 4,
        _ => 8,
    };
}
