using System.Buffers;
using System.Text;
using System.Text.Json;

namespace SyndromeMonitor.Protocol.Tests.Commands;

public sealed class VerdictTableTests
{
    private static readonly Command Decode = new()
    {
        Kind = CommandKind.Decode,
        Shot = 2,
        Tick = 1999,
        Gauge = Gauge.PlusPlus,
        Readout = new(0.91234f, 1.1f),
    };

    [Fact]
    public void A_JSON_line_has_the_keys_of_the_command_and_then_those_of_the_table()
    {
        var output = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(output, VerdictJson.Options))
        {
            VerdictJson.Write(new VerdictRow(Decode, 1e-7), VerdictColumns.Detecting, json);
        }

        Assert.Equal(
            """{"shot":2,"cmd":"decode","tick":1999,"gauge":"++","time":0.0001999,"readout_z13":0.9123,"readout_z24":1.1}""",
            Encoding.UTF8.GetString(output.WrittenSpan));
    }

    [Fact]
    public void A_CSV_row_quotes_a_pair_of_channels_and_keeps_every_digit_of_a_stamp()
    {
        var output = new ArrayBufferWriter<byte>();
        var row = new VerdictRow(Decode with { Channel = FaultChannel.XPair, Sent = ulong.MaxValue }, 1e-7);
        VerdictCsv.Write(row, VerdictColumns.Detecting, output);

        Assert.Equal(
            "2,decode,1999,,,++,,\"X12,X34\",,,,18446744073709551615,0.0001999,,0.9123,1.1",
            Encoding.UTF8.GetString(output.WrittenSpan));
    }

    [Fact]
    public void A_correcting_code_adds_its_frame_and_is_written_without_allocating()
    {
        var frame = PauliString.On(2, Syndrome.Z) * PauliString.On(4, Syndrome.X);
        var decode = Decode with { Gauge = Gauge.None, Signs = new(6, 0b110100), Frame = frame, LogicalError = 0.25 };
        var row = new VerdictRow(decode, SamplePeriod: null, Corrections: 4);
        var output = new ArrayBufferWriter<byte>(1 << 14);
        using var json = new Utf8JsonWriter(output, VerdictJson.Options);
        long WriteBoth()
        {
            output.ResetWrittenCount();
            json.Reset();
            long before = GC.GetAllocatedBytesForCurrentThread();
            VerdictCsv.Write(row, VerdictColumns.Correcting, output);
            VerdictJson.Write(row, VerdictColumns.Correcting, json);
            json.Flush();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        WriteBoth();

        Assert.Equal(0, WriteBoth());
        Assert.Equal(
            "2,decode,1999,,,++-+--,,,,,,,,,Z2 X4,0.25,4" + """{"shot":2,"cmd":"decode","tick":1999,"gauge":"++-+--","""
            + "\"frame\":[\"Z2\",\"X4\"],\"logical_error\":0.25,\"corrections\":4}",
            Encoding.UTF8.GetString(output.WrittenSpan));
    }

    [Fact]
    public void A_time_is_the_decimal_product_of_tick_and_period() => Assert.All(Enumerable.Range(0, 5000), tick =>
        Assert.Equal(tick * 32 / 1e9, new VerdictRow(new Command { Tick = (ulong)tick }, 32 * 1e-9).Time));

    [Fact]
    public void A_command_with_readout_means_equals_what_the_rig_reads()
    {
        var frame = new ArrayBufferWriter<byte>();
        CommandCodec.Write(Decode, frame);

        Assert.True(CommandCodec.TryRead(frame.WrittenMemory, out var read));
        Assert.Null(read.Readout);
        Assert.True(read == Decode);
        Assert.Equal((read.GetHashCode(), read.ToString()), (Decode.GetHashCode(), Decode.ToString()));
    }
}
