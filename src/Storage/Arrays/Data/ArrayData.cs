namespace SyndromeMonitor.Storage.Arrays;

/// <summary>The elements of an array, with its axes in the order of storage: the last varies fastest.</summary>
internal abstract class ArrayData(long[] lengths, int elementBytes)
{
    public long[] Lengths { get; } = lengths;

    public int ElementBytes { get; } = elementBytes;

    /// <summary>The lengths of the smallest box that is read efficiently.</summary>
    public abstract long[] Grain { get; }

    /// <summary>Whether a box is read with no memory but its own.</summary>
    public abstract bool IsFlat { get; }

    /// <summary>Copies a box of elements, packed in the same order of axes.</summary>
    public abstract void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box);

    /// <summary>A copy of the lengths or indices, with one of them changed.</summary>
    public static long[] With(long[] values, int axis, long value) => [.. values[..axis], value, .. values[(axis + 1)..]];
}
