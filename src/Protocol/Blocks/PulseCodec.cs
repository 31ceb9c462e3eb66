using MessagePack;

namespace SyndromeMonitor.Protocol;

/// <summary>A block's <c>applied</c>: a list of maps with <c>pauli</c>, <c>qubit</c> and <c>tick</c>.</summary>
internal static class PulseCodec
{
    public const int MostInABlock = 64;

    /// <summary>Reads a list, as far as there is room. False if it is no such list.</summary>
    public static bool TryRead(ReadOnlySpan<byte> frame, PackValue list, Span<Pulse> pulses)
    {
        if (list.Kind != PackKind.Array || list.Items(frame) > MostInABlock)
        {
            return false;
        }

        var cursor = PackCursor.After(list, frame);
        for (int index = 0; index < list.Items(frame); index++)
        {
            if (ReadOne(frame, ref cursor) is not { } pulse)
            {
                return false;
            }

            if (index < pulses.Length)
            {
                pulses[index] = pulse;
            }
        }

        return true;
    }

    public static void Write(ReadOnlySpan<Pulse> pulses, ref MessagePackWriter writer)
    {
        writer.WriteArrayHeader(pulses.Length);
        foreach (var pulse in pulses)
        {
            writer.WriteMapHeader(3);
            writer.WriteString("pauli"u8);
            writer.WriteString(WireNames.Syndromes.Utf8(pulse.Pauli));
            writer.Entry("qubit"u8, (ulong)pulse.Qubit);
            writer.Entry("tick"u8, pulse.Tick);
        }
    }

    // Other keys are passed over, so a rig may send the command back with its own tick.
    private static Pulse? ReadOne(ReadOnlySpan<byte> frame, ref PackCursor cursor)
    {
        var map = cursor.Next();
        var pauli = Syndrome.None;
        ulong? qubit = null;
        ulong? tick = null;
        for (long left = map.Kind == PackKind.Map ? map.Items(frame) : 0; left > 0; left -= 2)
        {
            var key = cursor.Next();
            var value = cursor.Next();
            if (!key.IsBytes || !cursor.TrySkipItems(value))
            {
                return null;
            }

            var name = key.Bytes(frame);
            qubit = name.SequenceEqual("qubit"u8) ? value.Whole(frame) : qubit;
            tick = name.SequenceEqual("tick"u8) ? value.Whole(frame) : tick;
            if (name.SequenceEqual("pauli"u8) && value.IsBytes)
            {
                pauli = WireNames.Syndromes.TryParse(value.Bytes(frame), out var named) ? named : Syndrome.None;
            }
        }

        bool complete = pauli != Syndrome.None && qubit is >= 1 and <= PauliString.MostQubits && tick.HasValue;
        return complete ? new Pulse(pauli, (int)qubit!.Value, tick!.Value) : null;
    }
}
