using System.Buffers;
using System.Text.Json;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Outputs;

/// <summary>Writes verdicts as JSON lines. It waits for the stream, so it is not for the hot thread.</summary>
internal sealed class VerdictLines : IDisposable
{
    private const int BatchBytes = 32 << 10;
    private readonly ArrayBufferWriter<byte> batch = new(2 * BatchBytes);
    private readonly Utf8JsonWriter json;
    private readonly Stream output;

    /// <param name="output">Stays open.</param>
    public VerdictLines(Stream output)
    {
        this.output = output;
        json = new Utf8JsonWriter(batch);
    }

    public void Write(Command verdict)
    {
        json.WriteStartObject();
        CommandJson.Write(verdict, json);
        json.WriteEndObject();
        json.Flush();
        json.Reset();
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
