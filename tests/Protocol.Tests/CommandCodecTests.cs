using System.Buffers;
using System.Text;
using System.Text.Json;
using MessagePack;

namespace SyndromeMonitor.Protocol.Tests;

public class CommandCodecTests
{
    private static readonly (Command Command, string Json)[] Examples =
    [
        (new() { Kind = CommandKind.Heartbeat }, """{"v":1,"cmd":"heartbeat"}"""),
        (new() { Kind = CommandKind.Readout, Shot = 3, Tick = 1799, Sent = 0 },
            """{"v":1,"cmd":"readout","shot":3,"tick":1799,"sent":0}"""),
        (new() { Kind = CommandKind.Decode, Tick = 9, Gauge = Gauge.MinusMinus, LateError = 0.25 },
            """{"v":1,"cmd":"decode","shot":0,"tick":9,"gauge":"--","late_error":0.25}"""),
        (new() { Kind = CommandKind.Terminate, Reason = TerminateReason.Syndrome, Syndrome = Syndrome.Y, Probability = 0.5, ErrorTick = 4 },
            """{"v":1,"cmd":"terminate","shot":0,"tick":0,"reason":"syndrome","syndrome":"Y","probability":0.5,"error_tick":4}"""),
        (new() { Kind = CommandKind.Terminate, Reason = TerminateReason.BadData, Cause = FaultCause.Clipping, Channel = FaultChannel.Z13 },
            """{"v":1,"cmd":"terminate","shot":0,"tick":0,"reason":"bad-data","cause":"clipping","channel":"Z13"}"""),
    ];

    [Fact]
    public void Commands_have_the_keys_of_the_protocol_and_read_back()
    {
        foreach (var (command, json) in Examples)
        {
            var output = new ArrayBufferWriter<byte>();
            CommandCodec.Write(command, output);

            Assert.Equal(json, MessagePackSerializer.ConvertToJson(
                output.WrittenMemory, cancellationToken: TestContext.Current.CancellationToken));
            Assert.True(CommandCodec.TryRead(output.WrittenMemory, out var read));
            Assert.Equal(command, read);
        }
    }

    [Fact]
    public void A_verdict_line_has_the_keys_of_the_command()
    {
        var output = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(output))
        {
            json.WriteStartObject();
            CommandJson.Write(new Command { Kind = CommandKind.Decode, Shot = 2, Tick = 1999, Gauge = Gauge.PlusPlus }, json);
            json.WriteEndObject();
        }

        Assert.Equal("""{"shot":2,"cmd":"decode","tick":1999,"gauge":"++"}""", Encoding.UTF8.GetString(output.WrittenSpan));
    }

    [Fact]
    public void Every_cause_has_a_name_and_an_explanation()
    {
        var causes = Enum.GetValues<FaultCause>()[1..];

        Assert.Equal(
            causes.Select(cause => JsonNamingPolicy.KebabCaseLower.ConvertName($"{cause}").Replace("amessage", "a-message")),
            WireNames.Causes.Words);
        Assert.All(causes, cause => Assert.NotEmpty(FaultText.Explain(cause)));
    }
}
