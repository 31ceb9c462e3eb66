using System.Diagnostics;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Cuts one axis into two: shots, and the ticks of each. A box holds whole shots, or part of one.</summary>
internal sealed class SegmentedData(ArrayData whole, int axis, long ticks)
    : ArrayData(Cut(whole.Lengths, axis, ticks), whole.ElementBytes)
{
    public override long[] Grain => Cut(whole.Grain, axis, ticks);

    public override bool IsFlat => whole.IsFlat;

    public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        Debug.Assert(count[axis] == 1 || count[axis + 1] == ticks);
        Span<long> from = stackalloc long[whole.Lengths.Length];
        Span<long> lengths = stackalloc long[whole.Lengths.Length];
        for (int i = 0; i < from.Length; i++)
        {
            from[i] = start[i < axis ? i : i + 1];
            lengths[i] = count[i < axis ? i : i + 1];
        }

        from[axis] += start[axis] * ticks;
        lengths[axis] *= count[axis];
        whole.ReadBox(from, lengths, box);
    }

    private static long[] Cut(long[] lengths, int axis, long ticks) =>
        [.. lengths[..axis], Math.Max(1, lengths[axis] / ticks), Math.Min(lengths[axis], ticks), .. lengths[(axis + 1)..]];
}
