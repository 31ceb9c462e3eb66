using System.Buffers.Binary;
using System.Text;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Wav;

/// <summary>What the chunks of a WAV file say, up to its samples. A frame is one sample of each channel.</summary>
internal sealed class WavHeader
{
    private const int FirstChunk = 12;
    private const int ChunkHeaderBytes = 8;
    private const int MaxChunks = 10_000;
    private const int Pcm = 1;
    private const int Float = 3;
    private const int Extensible = 0xFFFE;
    private readonly ByteFile file;
    private readonly bool bigEndian;

    public WavHeader(ByteFile file, bool bigEndian)
    {
        this.file = file;
        this.bigEndian = bigEndian;
        long? longDataBytes = null;
        long at = FirstChunk;
        for (int chunks = 0; Id(at) != "data"; chunks++)
        {
            long body = at + ChunkHeaderBytes;
            long size = Number(at + 4, 4);
            if (chunks == MaxChunks)
            {
                throw new InvalidDataException($"Its first {MaxChunks:N0} chunks hold no samples.");
            }

            if (Id(at) == "fmt ")
            {
                ReadFormat(body, size);
            }
            else if (Id(at) == "ds64")
            {
                // RF64 keeps the lengths of the file and of the samples here, in 64 bits.
                longDataBytes = Number(body + 8, 8);
            }

            at = PastPadding(body, size);
        }

        DataStart = at + ChunkHeaderBytes;
        long stated = Number(at + 4, 4);
        DataBytes = stated == uint.MaxValue ? longDataBytes ?? stated : stated;
        if (Channels == 0)
        {
            throw new InvalidDataException("No format chunk comes before its samples.");
        }
    }

    public int Channels { get; private set; }

    public long FramesPerSecond { get; private set; }

    /// <summary>As stored, which may be in three bytes.</summary>
    public NumberType Sample { get; private set; }

    public int FrameBytes => Channels * Sample.Bytes;

    public long DataStart { get; }

    /// <summary>As stated. A writer that was stopped, or that wrote to a pipe, leaves 0 or a huge number.</summary>
    public long DataBytes { get; }

    /// <summary>Whether the stated length leads to the end of the file, or to another chunk.</summary>
    public bool LengthFits()
    {
        long rest = file.Length - DataStart - DataBytes;
        if (rest < ChunkHeaderBytes)
        {
            return rest >= 0;
        }

        long next = PastPadding(DataStart, DataBytes);
        long room = file.Length - next - ChunkHeaderBytes;
        return room >= 0 && Id(next).All(c => c is >= ' ' and <= '~') && Number(next + 4, 4) <= room;
    }

    private void ReadFormat(long body, long size)
    {
        long tag = Number(body, 2);
        if (size < (tag == Extensible ? 40 : 16))
        {
            throw new InvalidDataException($"Its format chunk has only {size} bytes.");
        }

        // The extensible form has the real tag at the start of a GUID.
        tag = tag == Extensible ? Number(body + 24, 4) : tag;
        if (tag is not (Pcm or Float))
        {
            throw new InputException($"{file.Name} is a WAV file in encoding 0x{tag:X4}. Save it as PCM or floating point.");
        }

        Channels = (int)Number(body + 2, 2);
        FramesPerSecond = Number(body + 4, 4);
        long frameBytes = Number(body + 12, 2);
        long bits = Number(body + 14, 2);
        int bytes = (int)(frameBytes / Math.Max(1, Channels));
        Sample = new NumberType(tag switch { Float => 'f', _ when bytes == 1 => 'u', _ => 'i' }, bytes, bigEndian);
        bool known = tag == Float ? bits is 32 or 64 && bits == 8 * bytes : bytes is 1 or 2 or 3 or 4 or 8 && bits <= 8 * bytes;
        if (!known || frameBytes != FrameBytes)
        {
            throw new InvalidDataException($"It claims {Channels} channels of {bits} bits in frames of {frameBytes} bytes.");
        }
    }

    /// <summary>A zero follows a chunk of odd length, though some writers leave it out.</summary>
    private long PastPadding(long body, long size) => body + size + (size % 2 == 1 && Number(body + size, 1) == 0 ? 1 : 0);

    private string Id(long at)
    {
        Span<byte> id = stackalloc byte[4];
        file.Read(at, id);
        return Encoding.Latin1.GetString(id);
    }

    private long Number(long at, int bytes)
    {
        Span<byte> number = stackalloc byte[8];
        number.Clear();
        file.Read(at, number[..bytes]);
        if (bigEndian)
        {
            number[..bytes].Reverse();
        }

        return (long)Math.Min(BinaryPrimitives.ReadUInt64LittleEndian(number), long.MaxValue);
    }
}
