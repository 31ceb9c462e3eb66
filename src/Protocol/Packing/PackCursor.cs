using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Protocol;

/// <summary>
/// Reads MessagePack value by value. The library's reader has no limit on nesting, and throws at a frame that is cut short,
/// which allocates.
/// </summary>
internal ref struct PackCursor(ReadOnlySpan<byte> frame)
{
    private readonly ReadOnlySpan<byte> frame = frame;
    private int position;

    public readonly bool IsAtEnd => position == frame.Length;

    /// <summary>Whether any value so far was broken.</summary>
    public bool IsBroken { get; private set; }

    /// <summary>Whether the frame is exactly one value, within the limit on nesting.</summary>
    public static bool IsOneValue(ReadOnlySpan<byte> frame)
    {
        var cursor = new PackCursor(frame);
        return cursor.TrySkipItems(cursor.Next()) && cursor.IsAtEnd;
    }

    /// <summary>A cursor at the first item of an array or a map.</summary>
    public static PackCursor After(PackValue header, ReadOnlySpan<byte> frame) =>
        new(frame) { position = header.Start + header.Length };

    /// <summary>Passes one value, or the header of an array or a map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackValue Next()
    {
        if ((uint)position >= (uint)frame.Length)
        {
            return Break();
        }

        int code = frame[position];
        if (code is >= 0xA0 and < 0xC0)
        {
            position++;
            return Take(PackKind.Text, code & 0x1F);
        }

        return code < 0x80 ? Take(PackKind.Signed, 1) : NextOfAnyKind(code);
    }

    /// <summary>Passes whatever a value holds. False if it nests too deeply, or is broken.</summary>
    public bool TrySkipItems(PackValue value, int depth = Wire.MaxNesting)
    {
        long items = value.Kind is PackKind.Array or PackKind.Map ? value.Items(frame) : 0;
        while (items > 0 && depth > 0 && TrySkipItems(Next(), depth - 1))
        {
            items--;
        }

        return items == 0 && !IsBroken;
    }

    private PackValue NextOfAnyKind(int code)
    {
        // These hold their value in the code itself.
        position += code is < 0xA0 or >= 0xE0 or 0xC2 or 0xC3 ? 0 : 1;
        return code switch
        {
            < 0x90 => Take(PackKind.Map, 1),
            < 0xA0 => Take(PackKind.Array, 1),
            >= 0xE0 => Take(PackKind.Signed, 1),
            0xC0 => Take(PackKind.Nil, 0),
            0xC2 or 0xC3 => Take(PackKind.Flag, 1),
            >= 0xC4 and <= 0xC6 => TakeCounted(PackKind.Binary, 1 << (code - 0xC4)),
            >= 0xC7 and <= 0xC9 => TakeCounted(PackKind.Extension, 1 << (code - 0xC7)),
            0xCA or 0xCB => Take(PackKind.Float, 4 << (code - 0xCA)),
            >= 0xCC and <= 0xCF => Take(PackKind.Unsigned, 1 << (code - 0xCC)),
            >= 0xD0 and <= 0xD3 => Take(PackKind.Signed, 1 << (code - 0xD0)),
            >= 0xD4 and <= 0xD8 => Take(PackKind.Extension, 1 + (1 << (code - 0xD4))),
            >= 0xD9 and <= 0xDB => TakeCounted(PackKind.Text, 1 << (code - 0xD9)),
            0xDC or 0xDD => Take(PackKind.Array, 2 << (code - 0xDC)),
            0xDE or 0xDF => Take(PackKind.Map, 2 << (code - 0xDE)),
            _ => Break(),
        };
    }

    private PackValue TakeCounted(PackKind kind, int countBytes)
    {
        var count = Take(PackKind.Unsigned, countBytes);
        int typeBytes = kind == PackKind.Extension ? 1 : 0;
        return count.IsPresent ? Take(kind, (long)count.Unsigned(frame) + typeBytes) : count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PackValue Take(PackKind kind, long length)
    {
        if (length > frame.Length - position)
        {
            return Break();
        }

        position += (int)length;
        return new PackValue(kind, position - (int)length, (int)length);
    }

    private PackValue Break()
    {
        IsBroken = true;
        return default;
    }
}
