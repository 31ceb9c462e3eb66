using System.Buffers;
using System.Text.Json;
using MessagePack;

namespace SyndromeMonitor.Protocol.Tests;

public class CommandCodecTests
{
    private static readonly Command ForSyndrome = new() { Kind = CommandKind.Terminate, Reason = TerminateReason.Syndrome };
    private static readonly Command ForBadData = new() { Kind = CommandKind.Terminate, Reason = TerminateReason.BadData };

    private static readonly (Command Command, string Json)[] Examples =
    [
        (new() { Kind = CommandKind.Heartbeat }, """{"v":1,"cmd":"heartbeat"}"""),
        (new() { Kind = CommandKind.Readout, Shot = 3, Tick = 1799, Sent = 0 },
            """{"v":1,"cmd":"readout","shot":3,"tick":1799,"sent":0}"""),
        (new() { Kind = CommandKind.Decode, Tick = 9, Gauge = Gauge.MinusMinus, LateError = 0.25 },
            """{"v":1,"cmd":"decode","shot":0,"tick":9,"gauge":"--","late_error":0.25}"""),
        (ForSyndrome with { Syndrome = Syndrome.Y, Probability = 0.5, ErrorTick = 4 },
            """{"v":1,"cmd":"terminate","shot":0,"tick":0,"reason":"syndrome","syndrome":"Y","probability":0.5,"""
            + """ "error_tick":4}""".TrimStart()),
        (ForBadData with { Cause = FaultCause.Clipping, Channel = FaultChannel.Z13 },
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

    [Theory]
    [InlineData("""{"v":1,"cmd":"decode","new":[1,{"a":2}]}""", true)]
    [InlineData("""{"v":1,"cmd":"decode","sent":null}""", true)]
    [InlineData("""{"v":1,"cmd":"decode","cause":"of-a-later-release"}""", true)]
    [InlineData("""{"v":1,"cmd":"decode","cause":3}""", false)]
    [InlineData("""{"v":1,"cmd":"decode","gauge":"+-"}""", false)]
    [InlineData("""{"v":1,"cmd":"decode","shot":-1}""", false)]
    [InlineData("""{"v":1,"cmd":"decode","late_error":"0.5"}""", false)]
    [InlineData("""{"v":2,"cmd":"decode"}""", false)]
    [InlineData("""{"v":1,"cmd":null}""", false)]
    [InlineData("""{"v":1}""", false)]
    public void Unknown_keys_and_causes_are_passed_over_and_wrong_values_refused(string json, bool accepted)
    {
        byte[] frame = MessagePackSerializer.ConvertFromJson(json, cancellationToken: TestContext.Current.CancellationToken);

        Assert.Equal(accepted, CommandCodec.TryRead(frame, out _));
    }

    [Theory]
    [InlineData("ca3e800000", 0.25)]
    [InlineData("cb3fd0000000000000", 0.25)]
    [InlineData("01", 1)]
    [InlineData("ccff", 255)]
    [InlineData("d1fffe", -2)]
    public void A_number_may_be_packed_as_any_float_or_integer(string packed, double expected)
    {
        byte[] head = [0x83, 0xa1, .. "v"u8, 1, 0xa3, .. "cmd"u8, 0xa6, .. "decode"u8, 0xaa, .. "late_error"u8];
        byte[] frame = [.. head, .. Convert.FromHexString(packed)];

        Assert.True(CommandCodec.TryRead(frame, out var command));
        Assert.Equal(expected, command.LateError);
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
