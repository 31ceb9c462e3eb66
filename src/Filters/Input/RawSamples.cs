namespace SyndromeMonitor.Filters;

/// <summary>A block's samples as the rig sent them.</summary>
internal readonly ref struct RawSamples(ReadOnlySpan<byte> bytes, SampleType type, bool planar, int ticks)
{
    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public SampleType Type { get; } = type;

    public bool Planar { get; } = planar;

    public int Ticks { get; } = ticks;
}
