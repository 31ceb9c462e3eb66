using System.Buffers;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>One field of each record, without the others. The field's own axes follow those of the records.</summary>
internal sealed class FieldData(ArrayData records, int offset, long[] shape, int elementBytes)
    : ArrayData([.. records.Lengths, .. shape], elementBytes)
{
    private const int BufferBytes = 1 << 20;

    public override long[] Grain => [.. records.Grain, .. shape];

    public override bool IsFlat => false;

    public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(Math.Max(BufferBytes, records.ElementBytes));
        Read(start.ToArray(), count.ToArray(), buffer, box);
        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Halves the box until its records fit the buffer.</summary>
    private void Read(long[] start, long[] count, byte[] buffer, Span<byte> box)
    {
        int outer = records.Lengths.Length;
        long many = count[..outer].Aggregate(1L, (product, length) => product * length);
        if (many * records.ElementBytes > buffer.Length)
        {
            int axis = Array.FindIndex(count, length => length > 1);
            long half = count[axis] / 2;
            int halfBytes = (int)(box.Length / count[axis] * half);
            Read(start, With(count, axis, half), buffer, box[..halfBytes]);
            Read(With(start, axis, start[axis] + half), With(count, axis, count[axis] - half), buffer, box[halfBytes..]);
            return;
        }

        records.ReadBox(start.AsSpan(..outer), count.AsSpan(..outer), buffer.AsSpan(0, (int)many * records.ElementBytes));
        int fieldBytes = ElementBytes * (int)shape.Aggregate(1L, (product, length) => product * length);
        int wantedBytes = (int)(box.Length / many);
        for (int i = 0; i < many; i++)
        {
            var field = buffer.AsSpan(i * records.ElementBytes + offset, fieldBytes);
            Copy(field, box.Slice(i * wantedBytes, wantedBytes), outer, start, count);
        }
    }

    private void Copy(ReadOnlySpan<byte> from, Span<byte> to, int axis, long[] start, long[] count)
    {
        if (from.Length == to.Length)
        {
            from.CopyTo(to);
            return;
        }

        int fromBytes = (int)(from.Length / Lengths[axis]);
        int toBytes = (int)(to.Length / count[axis]);
        for (int i = 0; i < count[axis]; i++)
        {
            var part = from.Slice((int)(start[axis] + i) * fromBytes, fromBytes);
            Copy(part, to.Slice(i * toBytes, toBytes), axis + 1, start, count);
        }
    }
}
