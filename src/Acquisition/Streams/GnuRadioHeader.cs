using System.Buffers.Binary;

namespace SyndromeMonitor.Acquisition.Streams;

/// <summary>
/// What GNU Radio's ZMQ sinks put before the samples when they pass tags: the magic number 0x5FF0, version 1, the offset of the
/// first item and the count of tags, all little-endian. Each tag is an offset and three PMT values, which are only skipped.
/// </summary>
internal static class GnuRadioHeader
{
    private const int FixedBytes = 19;
    private const int FloatElements = 8;
    private const int ComplexFloatElements = 10;

    // The first byte of a serialised value.
    private enum PmtType : byte
    {
        True = 0,
        False = 1,
        Symbol = 2,
        Int32 = 3,
        Double = 4,
        Complex = 5,
        Nil = 6,
        Pair = 7,
        Vector = 8,
        Dictionary = 9,
        UniformVector = 10,
        UInt64 = 11,
        Tuple = 12,
        Int64 = 13,
    }

    // Bytes per element of a uniform vector, by its type: u8, s8, u16, s16, u32, s32, u64, s64, f32, f64, c32, c64.
    private static ReadOnlySpan<byte> ElementBytes => [1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16];

    /// <summary>Whether the frame begins as a header does, whatever its tags hold.</summary>
    public static bool Begins(ReadOnlySpan<byte> frame) => frame is [0xF0, 0x5F, 1, ..] && frame.Length >= FixedBytes;

    public static bool TryRead(ReadOnlySpan<byte> frame, out ulong itemOffset, out int length)
    {
        itemOffset = 0;
        length = 0;
        if (!Begins(frame))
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

                at += bytes;
                values += children;
            }
        }

        length = (int)at;
        return at <= frame.Length;
    }

    /// <summary>The bytes of one PMT value, apart from the values that it contains. Lengths are big-endian.</summary>
    private static long? Measure(ReadOnlySpan<byte> value, out long children)
    {
        children = (PmtType)value[0] switch
        {
            PmtType.Pair or PmtType.Dictionary => 2,
            PmtType.Vector or PmtType.Tuple when value.Length >= 5 => BinaryPrimitives.ReadUInt32BigEndian(value[1..]),
            _ => 0,
        };
        return (PmtType)value[0] switch
        {
            PmtType.True or PmtType.False or PmtType.Nil or PmtType.Pair or PmtType.Dictionary => 1,
            PmtType.Int32 or PmtType.Vector or PmtType.Tuple => 5,
            PmtType.Double or PmtType.UInt64 or PmtType.Int64 => 9,
            PmtType.Complex => 17,
            PmtType.Symbol when value.Length >= 3 => 3 + BinaryPrimitives.ReadUInt16BigEndian(value[1..]),
            PmtType.UniformVector when value.Length >= 7 && (value[1] & 0x7F) < ElementBytes.Length => MeasureVector(value),
            _ => null,
        };
    }

    // After the type come the kind of element, their number, and the length of some padding.
    private static long MeasureVector(ReadOnlySpan<byte> value)
    {
        int kind = value[1] & 0x7F;
        int start = 7 + value[6];
        long bytes = (long)BinaryPrimitives.ReadUInt32BigEndian(value[2..]) * ElementBytes[kind];
        bool widened = kind is FloatElements or ComplexFloatElements
            && start + (2 * bytes) <= value.Length
            && AreWidenedFloats(value.Slice(start, (int)(2 * bytes)));
        return start + (widened ? 2 * bytes : bytes);
    }

    // GNU Radio 3.8 and older write each float as a double, and nothing says so. Where they are true floats, these bytes take in
    // the type of the next value, which leaves a double that is no float.
    private static bool AreWidenedFloats(ReadOnlySpan<byte> bytes)
    {
        for (; !bytes.IsEmpty; bytes = bytes[sizeof(double)..])
        {
            long bits = BinaryPrimitives.ReadInt64BigEndian(bytes);
            if (BitConverter.DoubleToInt64Bits((float)BitConverter.Int64BitsToDouble(bits)) != bits)
            {
                return false;
            }
        }

        return true;
    }
}
