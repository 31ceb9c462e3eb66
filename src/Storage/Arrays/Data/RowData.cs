namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Makes one element of the fastest axis, which stays with length 1. One read then serves every column.</summary>
internal sealed class RowData(ArrayData whole, int axis)
    : ArrayData(With(whole.Lengths, axis, 1), whole.ElementBytes * (int)whole.Lengths[axis])
{
    public override long[] Grain => With(whole.Grain, axis, 1);

    public override bool IsFlat => whole.IsFlat;

    public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        Span<long> lengths = stackalloc long[count.Length];
        count.CopyTo(lengths);
        lengths[axis] = whole.Lengths[axis];
        whole.ReadBox(start, lengths, box);
    }
}
