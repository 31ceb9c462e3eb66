using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters;

/// <summary>A view of rows of floats, one for each channel or correlator, over the same ticks.</summary>
internal readonly struct Signals
{
    /// <summary>The most ticks that pass through the filters at once: few enough to stay in the first-level cache.</summary>
    public const int MaxChunk = 256;

    /// <summary>From one row to the next: two chunks, and a cache line so that the rows do not alias one another.</summary>
    public const int Stride = (2 * MaxChunk) + 16;

    private readonly float[] values;
    private readonly int offset;

    private Signals(float[] values, int offset, int length)
    {
        this.values = values;
        this.offset = offset;
        Length = length;
    }

    public int Length { get; }

    public Span<float> this[int row] => values.AsSpan(offset + (row * Stride), Length);

    /// <summary>
    /// Zeroed rows, in whole groups of four, two chunks long and aligned to a cache line. Kernels may read two vectors past any
    /// end.
    /// </summary>
    public static Signals Allocate(int rows)
    {
        rows = ChannelGroups.CountFor(rows) * ChannelGroups.Size;
        float[] values = GC.AllocateArray<float>((rows * Stride) + 32, pinned: true);
        return new Signals(values, (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & 63) / sizeof(float), 2 * MaxChunk);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Signals Slice(int start, int length)
    {
        if ((ulong)(uint)start + (uint)length > (uint)Length)
        {
            ThrowOutside();
        }

        return new Signals(values, offset + start, length);
    }

    /// <summary>The rows from this one on, unchecked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Signals From(int row) => new(values, offset + (row * Stride), Length);

    /// <summary>The rows from the first of a group of four on, unchecked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Signals Group(int group) => From(group * ChannelGroups.Size);

    /// <summary>The start of a row, unchecked, for kernels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Row(int row) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), offset + (row * Stride));

    // Without arguments, so that the kernels need keep nothing for it.
    [DoesNotReturn]
    private static void ThrowOutside() => throw new InvalidOperationException("The slice lies outside the signals.");
}
