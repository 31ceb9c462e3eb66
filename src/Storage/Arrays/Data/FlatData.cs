namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Elements that lie one after another in a file.</summary>
internal sealed class FlatData(ByteFile file, long offset, long[] lengths, int elementBytes) : ArrayData(lengths, elementBytes)
{
    // Below this, the system call costs more than the copy.
    private const long ShortestReadBytes = 1024;

    public override bool IsFlat => true;

    public override long[] Grain
    {
        get
        {
            long[] grain = new long[Lengths.Length];
            long wanted = Math.Max(1, ShortestReadBytes / ElementBytes);
            for (int axis = grain.Length - 1; axis >= 0; axis--)
            {
                grain[axis] = Math.Min(Lengths[axis], wanted);
                wanted = Math.Max(1, wanted / Lengths[axis]);
            }

            return grain;
        }
    }

    public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box) =>
        Read(0, 0, start, count, box);

    private void Read(int axis, long index, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        if (axis == Lengths.Length || count[(axis + 1)..].SequenceEqual(Lengths.AsSpan(axis + 1)))
        {
            for (; axis < Lengths.Length; axis++)
            {
                index = index * Lengths[axis] + start[axis];
            }

            file.Read(offset + index * ElementBytes, box);
            return;
        }

        int sliceBytes = (int)(box.Length / count[axis]);
        for (int i = 0; i < count[axis]; i++)
        {
            Read(axis + 1, index * Lengths[axis] + start[axis] + i, start, count, box.Slice(i * sliceBytes, sliceBytes));
        }
    }
}
