namespace SyndromeMonitor.Storage.Arrays;

/// <summary>The elements at one index of an axis. That axis stays, with length 1.</summary>
internal sealed class SliceData(ArrayData whole, int axis, long index)
    : ArrayData(With(whole.Lengths, axis, 1), whole.ElementBytes)
{
    public override long[] Grain => With(whole.Grain, axis, 1);

    public override bool IsFlat => whole.IsFlat;

    public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        Span<long> from = stackalloc long[start.Length];
        start.CopyTo(from);
        from[axis] = index;
        whole.ReadBox(from, count, box);
    }
}
