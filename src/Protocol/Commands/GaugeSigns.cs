namespace SyndromeMonitor.Protocol;

/// <summary>What the Z channels of the nine-qubit code read at the end of a shot. The default is no readout.</summary>
/// <param name="Count">How many channels were read.</param>
/// <param name="Minus">A bit for each that read −1, with the first of <see cref="Code.Channels"/> lowest.</param>
public readonly record struct GaugeSigns(byte Count, ushort Minus)
{
    internal const int MostChannels = 16;

    /// <summary>As on the wire, such as <c>++-+--</c>.</summary>
    public override string ToString() => System.Text.Encoding.ASCII.GetString(Format(stackalloc byte[MostChannels]));

    /// <summary>The default unless the word is of + and − alone.</summary>
    internal static GaugeSigns Parse(ReadOnlySpan<byte> word)
    {
        if (word.Length > MostChannels || word.ContainsAnyExcept("+-"u8))
        {
            return default;
        }

        int minus = 0;
        for (int index = 0; index < word.Length; index++)
        {
            minus |= word[index] == '-' ? 1 << index : 0;
        }

        return new GaugeSigns((byte)word.Length, (ushort)minus);
    }

    internal ReadOnlySpan<byte> Format(Span<byte> room)
    {
        for (int index = 0; index < Count; index++)
        {
            room[index] = (byte)(((Minus >> index) & 1) != 0 ? '-' : '+');
        }

        return room[..Count];
    }
}
