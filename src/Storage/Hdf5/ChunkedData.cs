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
    private readonly (int Id, string Name, uint[] Parameters)[] filters;
    private readonly int chunkBytes;
    private Func<long[], ChunkPlace?>? index;
    private long lookups;
    private Chunk? latest;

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
        foreach (var (id, name, _) in filters.Where(filter => !ChunkFilters.Knows(filter.Id)))
        {
            throw new InputException(
                $"{where} is stored through filter {id} ({name}). Only gzip, LZF, shuffle and Fletcher32 are read: " +
                "`h5repack -f GZIP=1 IN OUT` converts it.");
        }
    }

    public override long[] Grain { get; }

    public override bool IsFlat => false;

    public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box) =>
        Visit(0, new long[Lengths.Length], start, count, box);

    private void Visit(int axis, long[] place, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        if (axis < place.Length)
        {
            for (place[axis] = start[axis] / Grain[axis]; place[axis] * Grain[axis] < start[axis] + count[axis]; place[axis]++)
            {
                Visit(axis + 1, place, start, count, box);
            }

            return;
        }

        if (latest is not { } chunk || !chunk.Place.AsSpan().SequenceEqual(place))
        {
            latest = chunk = new Chunk([.. place], Unpacking.Guard(where, () => Load(place)));
        }

        // The part that chunk and box share, as lengths and byte strides. Axes that run on unbroken in both are merged.
        Span<int> lengths = stackalloc int[place.Length];
        Span<int> fromStrides = stackalloc int[place.Length];
        Span<int> toStrides = stackalloc int[place.Length];
        int from = 0;
        int to = 0;
        int fromStride = ElementBytes;
        int toStride = ElementBytes;
        int run = ElementBytes;
        int kept = place.Length;
        for (axis = place.Length - 1; axis >= 0; axis--)
        {
            long origin = place[axis] * Grain[axis];
            long first = Math.Max(origin, start[axis]);
            int shared = (int)(Math.Min(origin + Grain[axis], start[axis] + count[axis]) - first);
            from = from + (int)(first - origin) * fromStride;
            to = to + (int)(first - start[axis]) * toStride;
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

            fromStride = fromStride * (int)Grain[axis];
            toStride = toStride * (int)count[axis];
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

    private Memory<byte> Load(long[] place)
    {
        if (session.Use(() => Find(place)) is not { } found)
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
            bytes = (found.SkippedFilters >> i & 1) == 1
                ? bytes
                : ChunkFilters.Undo(filters[i].Id, filters[i].Parameters, bytes, chunkBytes);
        }

        return bytes.Length == chunkBytes
            ? bytes
            : throw new InvalidDataException($"A chunk unpacks to {bytes.Length:N0} bytes, not {chunkBytes:N0}.");
    }

    private ChunkPlace? Find(long[] place)
    {
        index = lookups++ % LookupsPerIndex == 0 ? null : index;
        return (index ??= PureHdfInternals.ChunkIndex(dataset, session.Bytes, chunkBytes))(place);
    }

    private byte[] Unwritten()
    {
        byte[] chunk = new byte[chunkBytes];
        byte[] fill = PureHdfInternals.FillValue(dataset) ?? [];
        for (int at = 0; fill.Length == ElementBytes && at < chunk.Length; at += fill.Length)
        {
            fill.CopyTo(chunk, at);
        }

        return chunk;
    }

    private sealed record Chunk(long[] Place, Memory<byte> Bytes);
}
