using MessagePack;

namespace SyndromeMonitor.Protocol;

/// <summary>Reads one value of an expected kind, and answers false for any other kind instead of throwing.</summary>
internal static class MapReader
{
    public static bool TryMap(this scoped ref MessagePackReader reader, out int count)
    {
        count = 0;
        return !reader.End && reader.NextMessagePackType == MessagePackType.Map && reader.TryReadMapHeader(out count);
    }

    public static bool TryText(this scoped ref MessagePackReader reader, out ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> span = default;
        bool isText = !reader.End && reader.NextMessagePackType == MessagePackType.String && reader.TryReadStringSpan(out span);
        text = span;
        return isText;
    }

    public static bool TryName<T>(this scoped ref MessagePackReader reader, WireNames<T> names, out T value)
        where T : unmanaged, Enum
    {
        value = default;
        return reader.TryText(out var word) && names.TryParse(word, out value);
    }

    public static bool TryUnsigned(this scoped ref MessagePackReader reader, out ulong value)
    {
        value = 0;
        if (reader.NextMessagePackType != MessagePackType.Integer)
        {
            return false;
        }

        if (reader.NextCode == MessagePackCode.UInt64)
        {
            value = reader.ReadUInt64();
            return true;
        }

        long signed = reader.ReadInt64();
        value = (ulong)signed;
        return signed >= 0;
    }

    public static bool TryNumber(this scoped ref MessagePackReader reader, out double value)
    {
        bool isNumber = reader.NextMessagePackType is MessagePackType.Float or MessagePackType.Integer;
        value = isNumber ? reader.ReadDouble() : 0;
        return isNumber;
    }

    /// <summary>Passes over the value of an unknown key. The library's own Skip has no limit on depth.</summary>
    public static bool TrySkip(this scoped ref MessagePackReader reader, int depth = Wire.MaxNesting)
    {
        var kind = reader.NextMessagePackType;
        if (kind is not (MessagePackType.Array or MessagePackType.Map))
        {
            reader.Skip();
            return true;
        }

        long items = kind == MessagePackType.Array ? reader.ReadArrayHeader() : 2L * reader.ReadMapHeader();
        while (items > 0 && depth > 0 && reader.TrySkip(depth - 1))
        {
            items--;
        }

        return items == 0;
    }

    /// <summary>What the library throws at bytes that are cut short or are no MessagePack.</summary>
    public static bool IsMalformed(Exception error) =>
        error is EndOfStreamException or MessagePackSerializationException or OverflowException or ArgumentOutOfRangeException;
}
