using System.Buffers;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Storage.Tests.Recordings;

public sealed class RecordedVerdictsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // S7 is the first block of shot 7, L7 a later one, C7 a correction, V7 its verdict, and ? a record that is lost.
    [Theory]
    [InlineData("S7 V7 S7 V7 S7 V7", 0, 3, "0 1 2")]
    [InlineData("S7 S7 V7 V7", 0, 2, "0 1")]
    [InlineData("S7 S8 V7 V8", 0, 1, "0")]
    [InlineData("S7 S8 V7 V8", 1, 1, "0")]
    [InlineData("L6 V6 S7 V7 L8 V8 S9 V9", 0, 2, "- 0 - 1")]
    [InlineData("L6 V6 S7 V7 L8 V8 S9 V9", 1, 1, "0")]
    [InlineData("S7 ? S7 V7", 0, 2, "1")]
    [InlineData("S7 C7 C7 S7 V7 C7 V7", 0, 2, "0 0 0 1 1")]
    [InlineData("S7 C7 V7 S8 C8 V8", 1, 1, "0 0")]
    public void Each_verdict_finds_its_own_shot(string records, int first, int count, string places)
    {
        using var recording = RecordedTraces.Open(Record(records.Split(' ')), columns: 4, _ => { });

        var verdicts = RecordedVerdicts.Read(recording, first, count, _ => { });

        Assert.Equal(places, string.Join(' ', verdicts.Select(verdict => verdict.Place is { } place ? $"{place}" : "-")));
    }

    private string Record(string[] records)
    {
        string path = folder.PathOf("run.smr");
        using var writer = new RecordingWriter(File.Create(path), "version = 1", DateTimeOffset.UnixEpoch);
        foreach (var (index, record) in records.Index().Where(entry => entry.Item != "?"))
        {
            var bytes = new ArrayBufferWriter<byte>();
            ulong shot = (ulong)(record[1] - '0');
            bool isCommand = record[0] is 'V' or 'C';
            if (isCommand)
            {
                var kind = record[0] == 'V' ? CommandKind.Decode : CommandKind.Correct;
                CommandCodec.Write(new Command { Kind = kind, Shot = shot }, bytes);
            }
            else
            {
                BlockCodec.Write(new Block { Shot = shot, First = record[0] == 'S' ? 0ul : 5, Data = new byte[8] }, bytes);
            }

            writer.Append(isCommand ? RecordKind.Command : RecordKind.Frame, index + 1, 0, bytes.WrittenSpan);
        }

        writer.Flush();
        return path;
    }
}
