using System.Buffers;
using System.Globalization;
using System.Text;

namespace SyndromeMonitor.Protocol;

/// <summary>A verdict as a line of CSV, with an empty field where it has no value.</summary>
internal static class VerdictCsv
{
    private const int MaxNumberBytes = 32;

    public static string Header(VerdictColumn[] columns) => string.Join(',', columns.Select(column => column.Name));

    /// <summary>Writes the fields, without the end of the line.</summary>
    public static void Write(in VerdictRow row, VerdictColumn[] columns, IBufferWriter<byte> output)
    {
        var separator = ""u8;
        foreach (var column in columns)
        {
            output.Write(separator);
            separator = ","u8;
            switch (column)
            {
                case VerdictColumn.Whole whole when whole.Of(row) is { } number:
                    WriteNumber(number, output);
                    break;
                case VerdictColumn.Real real when real.Of(row) is { } number:
                    WriteNumber(number, output);
                    break;
                case VerdictColumn.Word word:
                    WriteWord(word.Of(row), output);
                    break;
                case VerdictColumn.Product product when product.Of(row) is { } factors:
                    WriteFactors(factors, output);
                    break;
                default:
                    break;
            }
        }
    }

    private static void WriteNumber<T>(T number, IBufferWriter<byte> output)
        where T : IUtf8SpanFormattable
    {
        number.TryFormat(output.GetSpan(MaxNumberBytes), out int length, default, CultureInfo.InvariantCulture);
        output.Advance(length);
    }

    private static void WriteFactors(PauliString product, IBufferWriter<byte> output)
    {
        var separator = ""u8;
        for (int qubit = 1; qubit <= PauliString.MostQubits; qubit++)
        {
            if (product.At(qubit) != Syndrome.None)
            {
                output.Write(separator);
                output.Advance(FrameCodec.Name(product.At(qubit), qubit, output.GetSpan(FrameCodec.MostNameBytes)).Length);
                separator = " "u8;
            }
        }
    }

    // The words are the wire's, so none holds a quote or a line break.
    private static void WriteWord(string word, IBufferWriter<byte> output)
    {
        var quote = word.Contains(',') ? "\""u8 : ""u8;
        output.Write(quote);
        Encoding.UTF8.GetBytes(word, output);
        output.Write(quote);
    }
}
