using System.Globalization;
using MessagePack;

namespace SyndromeMonitor.Protocol;

/// <summary>A decode's <c>frame</c>: a list such as <c>["Z2", "X4"]</c>, in the order of the qubits.</summary>
internal static class FrameCodec
{
    public const int MostNameBytes = 3;

    public static void Write(PauliString product, ref MessagePackWriter writer)
    {
        writer.WriteArrayHeader(product.Weight);
        for (int qubit = 1; qubit <= PauliString.MostQubits; qubit++)
        {
            if (product.At(qubit) != Syndrome.None)
            {
                WriteFactor(product.At(qubit), qubit, ref writer);
            }
        }
    }

    /// <summary>Null if it is no such list.</summary>
    public static PauliString? Read(ReadOnlySpan<byte> message, PackValue list)
    {
        if (list.Kind != PackKind.Array)
        {
            return null;
        }

        var cursor = PackCursor.After(list, message);
        PauliString product = default;
        for (long left = list.Items(message); left > 0; left--)
        {
            var name = cursor.Next().Text(message);
            if (name.Length < 2
                || !WireNames.Syndromes.TryParse(name[..1], out var kind)
                || !int.TryParse(name[1..], out int qubit)
                || qubit is < 1 or > PauliString.MostQubits)
            {
                return null;
            }

            product *= PauliString.On(qubit, kind);
        }

        return product;
    }

    /// <summary>A factor's name, such as X2.</summary>
    public static ReadOnlySpan<byte> Name(Syndrome kind, int qubit, Span<byte> room)
    {
        room[0] = WireNames.Syndromes.Utf8(kind)[0];
        qubit.TryFormat(room[1..], out int digits, provider: CultureInfo.InvariantCulture);
        return room[..(1 + digits)];
    }

    private static void WriteFactor(Syndrome kind, int qubit, ref MessagePackWriter writer)
    {
        writer.WriteStringHeader(qubit < 10 ? 2 : 3);
        writer.Advance(Name(kind, qubit, writer.GetSpan(MostNameBytes)).Length);
    }
}
