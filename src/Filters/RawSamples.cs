namespace SyndromeMonitor.Filters;

/// <summary>How one raw sample is stored, in the order of the wire's dtypes.</summary>
internal enum RawType
{
    I8,
    I16,
    U16,
    I32,
    F32,
    F64,
}

/// <summary>A block's samples as the rig sent them.</summary>
internal readonly ref struct RawSamples(ReadOnlySpan<byte> bytes, RawType type, bool planar, int ticks)
{
    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public RawType Type { get; } = type;

    public bool Planar { get; } = planar;

    public int Ticks { get; } = ticks;
}
