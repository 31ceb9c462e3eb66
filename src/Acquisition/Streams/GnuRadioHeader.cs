using System.Buffers.Binary;

namespace SyndromeMonitor.Acquisition.Streams;

/// <summary>
/// What GNU Radio's ZMQ sinks put before the samples when they pass tags: the magic number 0x5FF0, version 1, the offset of the
/// first item and the count of tags, all little-endian. Each tag is an offset and three PMT values, which are only skipped.
/// </summary>
internal static class GnuRadioHeader
{
    private const int FixedBytes = 19;

    // Bytes per element of a uniform vector, by its type: u8, s8, u16, s16, u32, s32, u64, s64, f32, f64, c32, c64.
    private static ReadOnlySpan<byte> ElementBytes => [1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16];

    public static bool TryRead(ReadOnlySpan<byte> frame, out ulong itemOffset, out int length)
    {
        itemOffset = 0;
        length = 0;
        if (frame is not [0xF0, 0x5F, 1, ..] || frame.Length < FixedBytes)
        {
            return false;
        }

        itemOffset = BinaryPrimitives.ReadUInt64LittleEndian(frame[3..]);
        long at = FixedBytes;
        for (ulong tags = BinaryPrimitives.ReadUInt64LittleEndian(frame[11..]); tags > 0; tags--)
        {
            // Values nest, but counting those still to come needs no recursion.
            at += sizeof(ulong);
            for (long values = 3; values > 0; values--)
            {
                if (at >= frame.Length || Measure(frame[(int)at..], out long children) is not { } bytes)
                {
                    return false;
                }

                at = at + bytes;
                values = values + children;
            }
        }

        length = (int)at;
        return at <= frame.Length;
    }

    /// <summary>The bytes of one PMT value, apart from the values that it contains. Lengths are big-endian.</summary>
    private static long? Measure(ReadOnlySpan<byte> value, out long children)
    {
        const byte True = 0;
        const byte False = 1;
        const byte Symbol = 2;
        const byte Int32 = 3;
        const byte Double = 4;
        const byte Complex = 5;
        const byte Nil = 6;
        const byte Pair = 7;
        const byte Vector = 8;
        const byte Dictionary = 9;
        const byte UniformVector = 10;
        const byte UInt64 = 11;
        const byte Tuple = 12;
        const byte Int64 = 13;
        children = value[0] is Pair or Dictionary ? 2
            : value[0] is Vector or Tuple && value.Length >= 5 ? BinaryPrimitives.ReadUInt32BigEndian(value[1..])
            : 0;
        return value[0] switch
        {
            True or False or Nil or Pair or Dictionary => 1,
            Int32 or Vector or Tuple => 5,
            Double or UInt64 or Int64 => 9,
            Complex => 17,
            Symbol when value.Length >= 3 => 3 + BinaryPrimitives.ReadUInt16BigEndian(value[1..]),
            UniformVector when value.Length >= 7 && (value[1] & 0x7F) < ElementBytes.Length =>
                7 + value[6] + ((long)BinaryPrimitives.ReadUInt32BigEndian(value[2..]) * ElementBytes[value[1] & 0x7F]),
            _ => null,
        };
    }
}
