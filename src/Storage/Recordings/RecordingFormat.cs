using System.Buffers.Binary;
using System.IO.Hashing;

namespace SyndromeMonitor.Storage.Recordings;

/// <summary>What a record holds. The numbers are stored.</summary>
internal enum RecordKind
{
    /// <summary>The configuration, as TOML.</summary>
    Configuration = 1,

    /// <summary>A frame from the samples socket, as received.</summary>
    Frame = 2,

    /// <summary>A command, as sent.</summary>
    Command = 3,

    /// <summary>A word for something other than a frame that acted on the shot, such as a stall.</summary>
    Action = 4,

    /// <summary>Why records are missing. It takes the sequence number of the last of them.</summary>
    Hole = 5,

    /// <summary>The monitor stopped in good order. It repeats the configuration, in case the first copy gets damaged.</summary>
    End = 6,
}

/// <summary>The bytes of a .smr file, as docs/reference/recording.md lays them out.</summary>
internal static class RecordingFormat
{
    public const int Version = 1;
    public const int FileHeaderBytes = 24;
    public const int RecordHeaderBytes = 32;
    public const int ChecksumBytes = 4;

    /// <summary>As in PNG, a transfer that changes line ends or high bits corrupts it.</summary>
    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'S', (byte)'M', (byte)'R', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Starts every record, so that a reader can find the next one after damage.</summary>
    public static ReadOnlySpan<byte> Marker => [0xF5, (byte)'R', (byte)'E', (byte)'C'];

    public static void WriteFileHeader(Span<byte> bytes, DateTimeOffset started)
    {
        Magic.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[8..], Version);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[12..], started.ToUnixTimeMilliseconds());
        WriteChecksum(bytes[..FileHeaderBytes]);
    }

    public static bool TryReadFileHeader(ReadOnlySpan<byte> bytes, out int version, out long startedUnixMilliseconds)
    {
        bool valid = bytes.Length >= FileHeaderBytes && bytes.StartsWith(Magic)
            && HasValidChecksum(bytes[..FileHeaderBytes]);
        version = valid ? BinaryPrimitives.ReadInt32LittleEndian(bytes[8..]) : 0;
        startedUnixMilliseconds = valid ? BinaryPrimitives.ReadInt64LittleEndian(bytes[12..]) : 0;
        return valid;
    }

    /// <summary>Puts the CRC-32 of the rest into the last four bytes.</summary>
    public static void WriteChecksum(Span<byte> bytes) => Crc32.Hash(bytes[..^ChecksumBytes], bytes[^ChecksumBytes..]);

    public static bool HasValidChecksum(ReadOnlySpan<byte> bytes) =>
        Crc32.HashToUInt32(bytes[..^ChecksumBytes]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[^ChecksumBytes..]);
}
