using PureHDF;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>
/// An HDF5 dataset that is stored in chunks. Threads take turns at the index, and unpack their chunks side by side.
/// </summary>
internal sealed class ChunkedData : ArrayData
{
    public const int MaxChunkBytes = 256 << 20;

    // The index keeps all that it reads, so it is made afresh now and then.
    private const int LookupsPerIndex = 1 << 14;
    private readonly Hdf5Session session;
    private readonly IH5Dataset dataset;
    private readonly string where;
    private readonly ChunkFilter[] filters;
    private readonly int chunkBytes;
    private ChunkIndex? index;
    private long lookups;
    private Chunk? cached;

    public ChunkedData(Hdf5Session session, IH5Dataset dataset, long[] lengths, string where)
        : base(lengths, dataset.Type.Size)
    {
        this.session = session;
        this.dataset = dataset;
        this.where = where;
        Grain = [.. dataset.Layout.Chunks.Select(length => checked((long)length))];
        filters = PureHdfInternals.Filters(dataset);
        double bytes = Grain.Aggregate((double)ElementBytes, (product, length) => product * length);
        if (bytes is < 1 or > MaxChunkBytes || Grain.Length != lengths.Length)
        {
            throw new InputException(
                $"{where} has chunks of {bytes:N0} bytes, and the limit is {MaxChunkBytes:N0}. Save it with smaller chunks.");
        }

        chunkBytes = (int)bytes;
        if (Array.Find(filters, filter => !filter.IsSupported) is var (id, name, _))
        {
            throw new InputException(
                $"{where} is stored through filter {id} ({name}). Only gzip, LZF, shuffle and Fletcher32 are read: " +
                "`h5repack -f GZIP=1 IN OUT` converts it.");
        }
    }

    public override long[] Grain { get; }

    public override bool IsFlat => false;

    public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box) =>
        ReadChunks(0, new long[Lengths.Length], start, count, box);

    public long WrittenLength(int axis) => Unpacking.Guard(where, new WrittenChunks(this, axis).Length);

    public bool IsWritten(long[] position) => session.Use(() => Find(position)) is not null;

    /// <summary>Goes through the chunks that the box touches, with one level of recursion for each axis.</summary>
    private void ReadChunks(int axis, long[] position, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        if (axis < position.Length)
        {
            long end = start[axis] + count[axis];
            for (position[axis] = start[axis] / Grain[axis]; position[axis] * Grain[axis] < end; position[axis]++)
            {
                ReadChunks(axis + 1, position, start, count, box);
            }

            return;
        }

        if (cached is not { } chunk || !chunk.Position.AsSpan().SequenceEqual(position))
        {
            cached = chunk = new Chunk([.. position], Unpacking.Guard(where, () => Load(position)));
        }

        CopyOverlap(chunk, start, count, box);
    }

    private void CopyOverlap(Chunk chunk, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        long[] position = chunk.Position;

        // The part that chunk and box share, as lengths and byte strides. Axes that run on unbroken in both are merged.
        Span<int> lengths = stackalloc int[position.Length];
        Span<int> fromStrides = stackalloc int[position.Length];
        Span<int> toStrides = stackalloc int[position.Length];
        int from = 0;
        int to = 0;
        int fromStride = ElementBytes;
        int toStride = ElementBytes;
        int run = ElementBytes;
        int kept = position.Length;
        for (int axis = position.Length - 1; axis >= 0; axis--)
        {
            long origin = position[axis] * Grain[axis];
            long first = Math.Max(origin, start[axis]);
            int shared = (int)(Math.Min(origin + Grain[axis], start[axis] + count[axis]) - first);
            from += (int)(first - origin) * fromStride;
            to += (int)(first - start[axis]) * toStride;
            if (run == fromStride && run == toStride)
            {
                run *= shared;
            }
            else
            {
                kept--;
                lengths[kept] = shared;
                fromStrides[kept] = fromStride;
                toStrides[kept] = toStride;
            }

            fromStride *= (int)Grain[axis];
            toStride *= (int)count[axis];
        }

        Copy(chunk.Bytes.Span[from..], box[to..], run, lengths[kept..], fromStrides[kept..], toStrides[kept..]);
    }

    private static void Copy(
        ReadOnlySpan<byte> from, Span<byte> to, int run, Span<int> lengths, Span<int> fromStrides, Span<int> toStrides)
    {
        if (lengths.IsEmpty)
        {
            from[..run].CopyTo(to);
        }
        else if (lengths.Length == 1 && run is 2 or 4 or 8)
        {
            var bits = NumberType.Of(run switch { 2 => SampleType.I16, 4 => SampleType.I32, _ => SampleType.F64 });
            SampleCopy.For(bits, bits.OnWire)(from, fromStrides[0], to, toStrides[0], lengths[0]);
        }
        else
        {
            for (int i = 0; i < lengths[0]; i++)
            {
                Copy(from[(i * fromStrides[0])..], to[(i * toStrides[0])..], run, lengths[1..], fromStrides[1..], toStrides[1..]);
            }
        }
    }

    /// <summary>The unpacked chunk at a position in the grid of chunks.</summary>
    public Memory<byte> Load(long[] position)
    {
        if (session.Use(() => Find(position)) is not { } found)
        {
            return Unwritten();
        }

        if (found.Bytes > 2L * chunkBytes + 1024)
        {
            throw new InvalidDataException($"A chunk of {chunkBytes:N0} bytes is stored in {found.Bytes:N0}.");
        }

        Memory<byte> bytes = GC.AllocateUninitializedArray<byte>((int)found.Bytes);
        session.Bytes.Read(found.Offset, bytes.Span);
        for (int i = filters.Length - 1; i >= 0; i--)
        {
            bool skipped = (found.SkippedFilters >> i & 1) == 1;
            bytes = skipped ? bytes : filters[i].Undo(bytes, chunkBytes);
        }

        return bytes.Length == chunkBytes
            ? bytes
            : throw new InvalidDataException($"A chunk unpacks to {bytes.Length:N0} bytes, not {chunkBytes:N0}.");
    }

    private ChunkLocation? Find(long[] position)
    {
        if (lookups++ % LookupsPerIndex == 0 || index is null)
        {
            index = new ChunkIndex(dataset, session.Bytes, chunkBytes);
        }

        return index.Find(position);
    }

    /// <summary>A chunk of fill values.</summary>
    public byte[] Unwritten()
    {
        byte[] chunk = new byte[chunkBytes];
        byte[] fill = dataset.FillValue.Value ?? [];
        for (int at = 0; fill.Length == ElementBytes && at < chunk.Length; at += fill.Length)
        {
            fill.CopyTo(chunk, at);
        }

        return chunk;
    }

    private sealed record Chunk(long[] Position, Memory<byte> Bytes);
}
