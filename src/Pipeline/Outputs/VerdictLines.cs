using System.Buffers;
using System.Text;
using System.Text.Json;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Outputs;

/// <summary>Writes a line for each row of a table. It waits for the stream, so it is not for the hot thread.</summary>
internal sealed class VerdictLines : IDisposable
{
    private const int BatchBytes = 32 << 10;
    private readonly ArrayBufferWriter<byte> batch = new(2 * BatchBytes);
    private readonly Utf8JsonWriter json;
    private readonly Stream output;
    private readonly VerdictForm form;
    private readonly VerdictColumn[] columns;

    /// <param name="output">Stays open.</param>
    /// <param name="form">Of the lines.</param>
    /// <param name="columns">Of the table.</param>
    public VerdictLines(Stream output, VerdictForm form, VerdictColumn[] columns)
    {
        this.output = output;
        this.form = form;
        this.columns = columns;
        json = new Utf8JsonWriter(batch, VerdictJson.Options);
    }

    /// <summary>The form that a file's name asks for.</summary>
    public static VerdictForm FormOf(string? path) =>
        path?.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) == true ? VerdictForm.Csv : VerdictForm.JsonLines;

    /// <summary>Writes what a new table begins with, if anything.</summary>
    public void WriteHeader()
    {
        if (form == VerdictForm.Csv)
        {
            Encoding.UTF8.GetBytes(VerdictCsv.Header(columns) + "\n", batch);
        }
    }

    public void Write(in VerdictRow row)
    {
        if (form == VerdictForm.Csv)
        {
            VerdictCsv.Write(row, columns, batch);
        }
        else
        {
            VerdictJson.Write(row, columns, json);
            json.Flush();
            json.Reset();
        }

        batch.Write("\n"u8);
        if (batch.WrittenCount >= BatchBytes)
        {
            Flush();
        }
    }

    public void Dispose()
    {
        json.Dispose();
        Flush();
    }

    public void Flush()
    {
        output.Write(batch.WrittenSpan);
        output.Flush();
        batch.ResetWrittenCount();
    }
}
