using PureHDF;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Where a chunk lies, and which filters were skipped for it, a bit for each.</summary>
internal readonly record struct ChunkLocation(long Offset, long Bytes, uint SkippedFilters);

internal enum ChunkIndexKind
{
    /// <summary>A B-tree, or a single chunk.</summary>
    Other,

    /// <summary>An array of fixed length, stored or implicit.</summary>
    FixedArray,

    ExtensibleArray,
}

/// <summary>Finds a dataset's chunks by their position in the grid of chunks. It caches what it reads. For one thread.</summary>
internal sealed class ChunkIndex
{
    private readonly ulong[] grid;
    private readonly int[] axes;
    private readonly Func<ulong, ChunkLocation?> findByNumber;

    public ChunkIndex(IH5Dataset dataset, ByteFile file, int chunkBytes)
    {
        object index = PureHdfInternals.CreateIndex(dataset);
        var kind = PureHdfInternals.KindOf(index);
        var addressing = PureHdfInternals.AddressingOf(dataset);

        // An index that is an array is laid out for the dataset's greatest size, with the axis that has no limit first.
        ulong[] lengths = kind == ChunkIndexKind.Other ? dataset.Space.Dimensions : dataset.Space.MaxDimensions;
        grid = [.. lengths.Zip(dataset.Layout.Chunks, (length, chunk) => (length - 1) / chunk + 1)];
        axes = [.. Enumerable.Range(0, grid.Length).OrderBy(axis => lengths[axis] != H5Constants.Unlimited)];
        if (kind == ChunkIndexKind.ExtensibleArray)
        {
            var array = new ExtensibleArray(file, addressing, PureHdfInternals.Offset(dataset)!.Value);
            findByNumber = number => array.Find(number, chunkBytes);
        }
        else
        {
            findByNumber = PureHdfInternals.OpenIndex(index, addressing);
        }
    }

    /// <summary>Null for a chunk that was never written.</summary>
    public ChunkLocation? Find(long[] position) =>
        findByNumber(axes.Aggregate(0UL, (number, axis) => number * grid[axis] + (ulong)position[axis]));
}
