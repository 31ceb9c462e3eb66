using System.Text.Encodings.Web;
using System.Text.Json;

namespace SyndromeMonitor.Protocol;

/// <summary>A verdict as a JSON object, without the keys that have no value.</summary>
internal static class VerdictJson
{
    /// <summary>The default encoder would write + as \u002B.</summary>
    public static JsonWriterOptions Options => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Write(in VerdictRow row, VerdictColumn[] columns, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach (var column in columns)
        {
            switch (column)
            {
                case VerdictColumn.Whole whole when whole.Of(row) is { } number:
                    json.WriteNumber(column.Name, number);
                    break;
                case VerdictColumn.Real real when real.Of(row) is { } number:
                    json.WriteNumber(column.Name, number);
                    break;
                case VerdictColumn.Word word when word.Of(row) is { Length: > 0 } text:
                    json.WriteString(column.Name, text);
                    break;
                case VerdictColumn.Product product when product.Of(row) is { } factors:
                    WriteList(column.Name, factors, json);
                    break;
                default:
                    break;
            }
        }

        json.WriteEndObject();
    }

    private static void WriteList(string key, PauliString product, Utf8JsonWriter json)
    {
        json.WriteStartArray(key);
        Span<byte> room = stackalloc byte[FrameCodec.MostNameBytes];
        for (int qubit = 1; qubit <= PauliString.MostQubits; qubit++)
        {
            if (product.At(qubit) != Syndrome.None)
            {
                json.WriteStringValue(FrameCodec.Name(product.At(qubit), qubit, room));
            }
        }

        json.WriteEndArray();
    }
}
