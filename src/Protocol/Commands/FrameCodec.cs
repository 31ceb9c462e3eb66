using System.Globalization;
using MessagePack;

namespace SyndromeMonitor.Protocol;

/// <summary>A decode's <c>frame</c>: a list such as <c>["Z2", "X4"]</c>, in the order of the qubits.</summary>
internal static class FrameCodec
{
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

    private static void WriteFactor(Syndrome kind, int qubit, ref MessagePackWriter writer)
    {
        int length = qubit < 10 ? 2 : 3;
        writer.WriteStringHeader(length);
        var room = writer.GetSpan(length);
        room[0] = WireNames.Syndromes.Utf8(kind)[0];
        qubit.TryFormat(room[1..], out _, provider: CultureInfo.InvariantCulture);
        writer.Advance(length);
    }
}
