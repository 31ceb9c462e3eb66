using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Protocol;

/// <summary>What a MessagePack value is. Broken stands for bytes that are cut short, or are no MessagePack.</summary>
internal enum PackKind
{
    Broken,
    Nil,
    Flag,
    Unsigned,
    Signed,
    Float,
    Text,
    Binary,
    Extension,
    Array,
    Map,
}

/// <summary>Where a value lies in a frame: a number's bytes, a text's, or those that count a container's items.</summary>
internal readonly record struct PackValue(PackKind Kind, int Start, int Length)
{
    public bool IsPresent => Kind != PackKind.Broken;

    /// <summary>Text or binary, which old libraries do not tell apart.</summary>
    public bool IsBytes => Kind is PackKind.Text or PackKind.Binary;

    public ReadOnlySpan<byte> Bytes(ReadOnlySpan<byte> frame) => frame.Slice(Start, Length);

    /// <summary>The UTF-8 of a text, and nothing for any other kind.</summary>
    public ReadOnlySpan<byte> Text(ReadOnlySpan<byte> frame) => Kind == PackKind.Text ? Bytes(frame) : default;

    /// <summary>Whether this is an integer that is not negative, however it is packed.</summary>
    public bool IsUnsigned(ReadOnlySpan<byte> frame) =>
        Kind == PackKind.Unsigned || (Kind == PackKind.Signed && frame[Start] < 0x80);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Unsigned(ReadOnlySpan<byte> frame)
    {
        // Eight bytes that end with the number need no branch on its width.
        int end = Start + Length;
        if (end >= sizeof(ulong))
        {
            ulong bytes = BinaryPrimitives.ReadUInt64BigEndian(frame.Slice(end - sizeof(ulong), sizeof(ulong)));
            return bytes & (ulong.MaxValue >> (64 - (8 * Length)));
        }

        return UnsignedNearStart(frame);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTrue(ReadOnlySpan<byte> frame) => IsPresent && (frame[Start] & 1) != 0;

    /// <summary>An integer that is not negative, or a float that equals one, as MATLAB and JavaScript write them.</summary>
    public ulong? Whole(ReadOnlySpan<byte> frame)
    {
        const double Limit = 18446744073709551616.0;
        if (IsUnsigned(frame))
        {
            return Unsigned(frame);
        }

        return Number(frame) is >= 0 and < Limit and var number && double.IsInteger(number) ? (ulong)number : null;
    }

    /// <summary>A flag, or the number 0 or 1. Null for any other value.</summary>
    public bool? Truth(ReadOnlySpan<byte> frame) => Kind == PackKind.Flag ? IsTrue(frame) : Whole(frame) switch
    {
        0 => false,
        1 => true,
        _ => null,
    };

    /// <summary>A float or an integer, and null for any other kind.</summary>
    public double? Number(ReadOnlySpan<byte> frame)
    {
        int unusedBits = 64 - (8 * Length);
        return Kind switch
        {
            PackKind.Float when Length == sizeof(float) => BinaryPrimitives.ReadSingleBigEndian(Bytes(frame)),
            PackKind.Float => BinaryPrimitives.ReadDoubleBigEndian(Bytes(frame)),
            PackKind.Unsigned => Unsigned(frame),
            PackKind.Signed => ((long)Unsigned(frame) << unusedBits) >> unusedBits,
            _ => null,
        };
    }

    /// <summary>The values in an array, or the keys and values in a map.</summary>
    public long Items(ReadOnlySpan<byte> frame)
    {
        long count = Length == 1 ? frame[Start] & 0x0F : (long)Unsigned(frame);
        return Kind == PackKind.Map ? 2 * count : count;
    }

    private ulong UnsignedNearStart(ReadOnlySpan<byte> frame)
    {
        ulong number = 0;
        foreach (byte digit in Bytes(frame))
        {
            number = (number << 8) | digit;
        }

        return number;
    }
}
