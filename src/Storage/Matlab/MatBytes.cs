using System.Buffers.Binary;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Matlab;

/// <summary>A data element of a MATLAB v5 file.</summary>
/// <param name="Type">MATLAB's code for what it holds.</param>
/// <param name="Start">Where its data begins.</param>
/// <param name="Bytes">The size of its data.</param>
/// <param name="Next">Where the element after it begins.</param>
internal readonly record struct MatElement(int Type, long Start, long Bytes, long Next)
{
    public const int Matrix = 14;
    public const int Compressed = 15;

    public long End => Start + Bytes;
}

/// <summary>
/// The bytes of a MATLAB v5 file, or of one compressed variable, which is unpacked only if its start is not enough.
/// </summary>
internal sealed class MatBytes(byte[] start, Func<ByteFile> whole, bool bigEndian)
{
    private const int MaxBytesAtOnce = 1 << 20;
    private readonly Lazy<ByteFile> file = new(whole);

    public bool BigEndian => bigEndian;

    public ByteFile File => file.Value;

    /// <summary>The element at this place, which must end by the limit.</summary>
    public MatElement Element(long at, long limit)
    {
        byte[] tag = Read(at, at + 8 <= limit ? 8 : throw new InvalidDataException("A variable ends too soon."));
        uint first = Word(tag);
        uint size = Word(tag.AsSpan(4));

        // Up to four bytes of data may share the tag.
        var element = first >> 16 is > 0 and var few
            ? new MatElement((int)(first & 0xFFFF), at + 4, few, at + 8)
            : new MatElement((int)first, at + 8, size, at + 8 + (first == MatElement.Compressed ? size : (size + 7L) & ~7L));
        return element.End <= Math.Min(limit, element.Next)
            ? element
            : throw new InvalidDataException($"An element of {element.Bytes:N0} bytes goes past the end.");
    }

    public byte[] Data(MatElement element) => element.Bytes <= MaxBytesAtOnce
        ? Read(element.Start, (int)element.Bytes)
        : throw new InvalidDataException($"A header claims {element.Bytes:N0} bytes, and the limit is {MaxBytesAtOnce:N0}.");

    public long[] Words(MatElement element) => [.. Data(element).Chunk(4).Select(word => (long)Word(word))];

    /// <summary>How the numbers of an element are stored, which may be narrower than their class.</summary>
    public NumberType Storage(MatElement element) => element.Type switch
    {
        1 => new('i', 1),
        2 or 16 => new('u', 1),
        3 => new('i', 2, bigEndian),
        4 or 17 => new('u', 2, bigEndian),
        5 => new('i', 4, bigEndian),
        6 or 18 => new('u', 4, bigEndian),
        7 => new('f', 4, bigEndian),
        9 => new('f', 8, bigEndian),
        12 => new('i', 8, bigEndian),
        13 => new('u', 8, bigEndian),
        _ => throw new InvalidDataException($"Numbers have the unknown type {element.Type}."),
    };

    private uint Word(ReadOnlySpan<byte> bytes) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    private byte[] Read(long at, int count)
    {
        if (at + count <= start.Length)
        {
            return start[(int)at..((int)at + count)];
        }

        byte[] bytes = new byte[count];
        File.Read(at, bytes);
        return bytes;
    }
}
