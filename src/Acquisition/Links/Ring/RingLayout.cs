using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>Version 1 of the ring file, as docs/reference/ring.md and clients/c/syndrome_ring.h have it.</summary>
internal static class RingLayout
{
    /// <summary>"SYNDRING".</summary>
    public const ulong Magic = 0x474E4952444E5953;
    public const uint Version = 1;
    public const int HeaderBytes = 4096;

    /// <summary>Room for the largest frame that any link carries.</summary>
    public const int SampleBytes = Wire.MaxFrameBytes + 4096;
    public const int CommandBytes = 1 << 20;
    public const int FileBytes = HeaderBytes + SampleBytes + CommandBytes;

    /// <summary>The byte of the file that each side locks for as long as it lives.</summary>
    public const int MonitorLock = 0;
    public const int RigLock = 1;
}

internal enum RingState : uint
{
    Open = 1,

    /// <summary>The monitor has stopped, or has moved to a new file.</summary>
    Retired = 2,

    /// <summary>The rig has found something impossible.</summary>
    Damaged = 3,
}

/// <summary>The start of the file. What the two sides write lies 128 bytes apart, so that it shares no cache line.</summary>
[StructLayout(LayoutKind.Explicit)]
internal struct RingHeader
{
    [FieldOffset(0)] public ulong Magic;
    [FieldOffset(8)] public uint Version;
    [FieldOffset(12)] public RingState State;
    [FieldOffset(16)] public uint SampleBytes;
    [FieldOffset(20)] public uint CommandBytes;

    /// <summary>Counts the rigs that have attached.</summary>
    [FieldOffset(24)] public uint Session;

    /// <summary>Set by a rig that was refused.</summary>
    [FieldOffset(28)] public uint RigRefused;
    [FieldOffset(128)] public QueueCounts Samples;
    [FieldOffset(512)] public QueueCounts Commands;

    public readonly bool IsOfThisVersion => Magic == RingLayout.Magic && Version == RingLayout.Version
        && SampleBytes == RingLayout.SampleBytes && CommandBytes == RingLayout.CommandBytes;
}

/// <summary>The bytes that have ever been written to one queue and read from it.</summary>
[StructLayout(LayoutKind.Explicit)]
internal struct QueueCounts
{
    [FieldOffset(0)] public ulong Written;
    [FieldOffset(128)] public ulong Read;

    /// <summary>1 while the reader wants to be woken.</summary>
    [FieldOffset(256)] public uint Sleeping;
}

/// <summary>What comes before each frame.</summary>
/// <param name="Size">The frame's bytes, or <see cref="Skip"/>.</param>
/// <param name="Session">The rig that it is from or for.</param>
/// <param name="Position">The bytes that were written before it, which tells it from what an earlier lap left there.</param>
internal readonly record struct RecordHead(uint Size, uint Session, ulong Position)
{
    public const int Bytes = 16;
    public const int Alignment = 64;

    /// <summary>The next record is at the start of the queue.</summary>
    public const uint Skip = uint.MaxValue;

    public static ulong RoomFor(ulong size) => (Bytes + size + Alignment - 1) / Alignment * Alignment;
}
