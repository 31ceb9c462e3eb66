using System.Buffers.Binary;

namespace SyndromeMonitor.Storage.Recordings;

/// <summary>The head of a record. Sequence numbers count lost records too, so every loss shows as a jump.</summary>
internal readonly record struct RecordHeader(RecordKind Kind, long Sequence, long Nanoseconds, int Length)
{
    /// <summary>The size of the whole record.</summary>
    public int RecordBytes => RecordingFormat.RecordHeaderBytes + Length + RecordingFormat.ChecksumBytes;

    public static bool TryRead(ReadOnlySpan<byte> bytes, out RecordHeader header)
    {
        header = default;
        if (bytes.Length < RecordingFormat.RecordHeaderBytes || !bytes.StartsWith(RecordingFormat.Marker)
            || !RecordingFormat.HasValidChecksum(bytes[..RecordingFormat.RecordHeaderBytes]))
        {
            return false;
        }

        header = new RecordHeader(
            (RecordKind)BinaryPrimitives.ReadInt32LittleEndian(bytes[4..]),
            BinaryPrimitives.ReadInt64LittleEndian(bytes[8..]),
            BinaryPrimitives.ReadInt64LittleEndian(bytes[16..]),
            BinaryPrimitives.ReadInt32LittleEndian(bytes[24..]));
        return header is { Length: >= 0 and <= Protocol.Wire.MaxFrameBytes, Sequence: >= 0 and < long.MaxValue };
    }

    public void Write(Span<byte> bytes)
    {
        RecordingFormat.Marker.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[4..], (int)Kind);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[8..], Sequence);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[16..], Nanoseconds);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[24..], Length);
        RecordingFormat.WriteChecksum(bytes[..RecordingFormat.RecordHeaderBytes]);
    }
}
