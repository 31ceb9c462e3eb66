using System.Text.Encodings.Web;
using System.Text.Json;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Emulator;

/// <summary>Writes what really happened in each shot of a <see cref="ShotFile"/>, as a line of JSON.</summary>
internal sealed class TruthFile : IDisposable
{
    private readonly WholeFile file;
    private readonly FileStream stream;
    private readonly Utf8JsonWriter json;
    private readonly List<(PauliError Error, long Tick)> errors = [];

    public TruthFile(string path)
    {
        file = new WholeFile(path);
        stream = File.Create(file.Draft);

        // The default would write the signs of the gauge as escapes.
        json = new Utf8JsonWriter(stream, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    public void AddError(PauliError error, long tick) => errors.Add((error, tick));

    /// <summary>Writes a shot, with the errors that were added since the last.</summary>
    public void Write(ulong shot, PauliString net, GaugeSigns gauge, FaultKind fault)
    {
        json.WriteStartObject();
        json.WriteNumber("shot", shot);
        WriteErrors();
        json.WriteStartArray("net");
        foreach (string name in net.Names)
        {
            json.WriteStringValue(name);
        }

        json.WriteEndArray();
        if (gauge.Count > 0)
        {
            json.WriteString("gauge", $"{gauge}");
        }

        if (fault != FaultKind.None)
        {
            json.WriteString("fault", fault.Name());
        }

        json.WriteEndObject();
        json.Flush();
        json.Reset();
        stream.WriteByte((byte)'\n');
        errors.Clear();
    }

    public void Complete()
    {
        stream.Dispose();
        file.Complete();
    }

    public void Dispose()
    {
        stream.Dispose();
        file.Dispose();
    }

    private void WriteErrors()
    {
        json.WriteStartArray("errors");
        foreach (var (error, tick) in errors)
        {
            json.WriteStartObject();
            json.WriteString("pauli", $"{error.Kind}");
            json.WriteNumber("qubit", error.Qubit);
            json.WriteNumber("tick", tick);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
