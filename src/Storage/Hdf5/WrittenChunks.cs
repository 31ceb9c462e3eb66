using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Finds how far along one axis a dataset was written. HDF5 stores a chunk only once something is put in it.</summary>
internal sealed class WrittenChunks(ChunkedData data, int axis)
{
    private const int MaxProbes = 1 << 15;
    private readonly long[] grid = [.. data.Lengths.Zip(data.Grain, (length, grain) => (length + grain - 1) / grain)];
    private readonly long grain = data.Grain[axis];

    /// <summary>Up to the last chunk that was written, less the fill values with which it ends.</summary>
    public long Length()
    {
        long last = Last(0, grid[axis]);
        double sideBySide = ArrayData.With(grid, axis, 1).Aggregate(1.0, (product, length) => product * length);
        if (last < 0 || last == grid[axis] - 1 || sideBySide > MaxProbes)
        {
            return Math.Min(data.Lengths[axis], (last + 1) * grain);
        }

        long used = 0;
        byte[] fill = data.Unwritten();
        for (long number = 0; number < sideBySide && used < grain; number++)
        {
            long[] position = Position(last, number);
            used = data.IsWritten(position) ? Math.Max(used, UsedLength(data.Load(position).Span, fill)) : used;
        }

        return last * grain + used;
    }

    /// <summary>One of the chunks that lie side by side at a place on the axis.</summary>
    private long[] Position(long place, long number)
    {
        long[] position = new long[grid.Length];
        for (int other = 0; other < grid.Length; other++)
        {
            (number, position[other]) = other == axis ? (number, place) : Math.DivRem(number, grid[other]);
        }

        return position;
    }

    /// <summary>The place of the last chunk, or -1. In a vast grid, evenly spread places are tried first.</summary>
    private long Last(long from, long end)
    {
        long stride = (end - from) / MaxProbes + 1;
        for (long place = from + (end - 1 - from) / stride * stride; place >= from; place -= stride)
        {
            if (data.IsWritten(Position(place, 0)))
            {
                return stride == 1 ? place : Last(place, Math.Min(end, place + stride));
            }
        }

        return -1;
    }

    private long UsedLength(ReadOnlySpan<byte> chunk, ReadOnlySpan<byte> fill)
    {
        int run = (int)data.Grain[(axis + 1)..].Aggregate((long)data.ElementBytes, (product, length) => product * length);
        long used = 0;
        for (int at = 0; at < chunk.Length; at += run)
        {
            used = chunk.Slice(at, run).SequenceEqual(fill[..run]) ? used : Math.Max(used, at / run % grain + 1);
        }

        return used;
    }
}
