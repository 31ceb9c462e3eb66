using System.IO.Compression;
using System.Runtime.InteropServices;
using PureHDF.Filters;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>A filter that a dataset's chunks were stored through.</summary>
internal sealed record ChunkFilter(int Id, string Name, uint[] Parameters)
{
    private const int Gzip = 1;
    private const int Shuffle = 2;
    private const int Fletcher32 = 3;
    private const int Lzf = 32000;

    // Room for the checksums of filters that ran before the compression.
    private const int SlackBytes = 64;

    public bool IsSupported => Id is Gzip or Shuffle or Fletcher32 or Lzf;

    public Memory<byte> Undo(Memory<byte> stored, int chunkBytes)
    {
        if (Id is Shuffle or Fletcher32)
        {
            IH5Filter filter = Id == Shuffle ? new ShuffleFilter() : new Fletcher32Filter();
            return filter.Filter(new FilterInfo(H5FilterFlags.Decompress, Parameters, chunkBytes, stored));
        }

        byte[] plain = GC.AllocateUninitializedArray<byte>(chunkBytes + SlackBytes);
        return plain.AsMemory(0, Id == Gzip ? Inflate(stored, plain) : ExpandLzf(stored.Span, plain));
    }

    private static int Inflate(Memory<byte> stored, byte[] plain)
    {
        MemoryMarshal.TryGetArray<byte>(stored, out var segment);
        using var stream = new ZLibStream(
            new MemoryStream(segment.Array!, segment.Offset, segment.Count), CompressionMode.Decompress);
        return stream.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false);
    }

    /// <summary>
    /// LZF is a series of literal runs (000LLLLL) and of copies from earlier output (LLLooooo, more length if 7, oooooooo).
    /// </summary>
    private static int ExpandLzf(ReadOnlySpan<byte> stored, Span<byte> plain)
    {
        int written = 0;
        for (int at = 0; at < stored.Length;)
        {
            int control = stored[at++];
            if (control < 32)
            {
                stored.Slice(at, control + 1).CopyTo(plain[written..]);
                at += control + 1;
                written += control + 1;
                continue;
            }

            int length = 2 + (control >> 5) + (control >> 5 == 7 ? stored[at++] : 0);
            int back = ((control & 31) << 8) + stored[at++] + 1;
            for (int end = written + length; written < end; written++)
            {
                plain[written] = plain[written - back];
            }
        }

        return written;
    }
}
