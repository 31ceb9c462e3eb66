using System.Buffers;
using MessagePack;

namespace SyndromeMonitor.Protocol.Tests;

public class PulseCodecTests
{
    // msgpack.packb({"v": 1, "shot": 7, "first": 300, "dtype": "i16", "applied": [{"pauli": "X", "qubit": 2, "tick": 310},
    //     {"pauli": "Y", "qubit": 9, "tick": 2**40}], "data": b"\x01\x00\x02\x00"})
    private static readonly byte[] FromPython = Convert.FromHexString(
        "86a17601a473686f7407a56669727374cd012ca56474797065a3693136a76170706c6965649283a57061756c69a158a5717562697402a47469636bcd"
        + "013683a57061756c69a159a5717562697409a47469636bcf0000010000000000a464617461c40401000200");

    // The same with "applied" first, no data, and one pulse: {"v": 1, "cmd": "correct", "shot": 7, "tick": 310.0, "pauli": "X",
    //     "qubit": 2, "more": [{"qubit": 3}]}
    private static readonly byte[] WithEchoedCommand = Convert.FromHexString(
        "86a76170706c6965649187a17601a3636d64a7636f7272656374a473686f7407a47469636bcb4073600000000000a57061756c69a158a571756269"
        + "7402a46d6f72659181a5717562697403a17601a473686f7407a56669727374cd012ca56474797065a3693136a464617461c400");

    [Fact]
    public void Pulses_are_read_and_written_as_Python_packs_them()
    {
        var output = new ArrayBufferWriter<byte>();

        Assert.Equal(FaultCause.None, BlockCodec.Read(FromPython, out var block));
        BlockCodec.Write(block, output);

        Assert.Equal([new(Syndrome.X, 2, 310), new(Syndrome.Y, 9, 1UL << 40)], block.Applied.ToArray());
        Assert.Equal(FromPython, output.WrittenSpan.ToArray());
    }

    [Fact]
    public void A_correct_command_may_come_back_as_a_pulse()
    {
        Assert.Equal(FaultCause.None, BlockCodec.Read(WithEchoedCommand, out var block));
        Assert.Equal([new(Syndrome.X, 2, 310)], block.Applied.ToArray());
    }

    [Fact]
    public void A_reader_gives_each_frame_its_own_pulses()
    {
        var reader = new BlockReader();
        byte[] other = [.. FromPython];
        other[other.AsSpan().IndexOf("qubit"u8) + 5] = 3;

        Assert.Equal(2, reader.Read(FromPython, out _).Applied[0].Qubit);
        Assert.Equal(3, reader.Read(other, out _).Applied[0].Qubit);
        Assert.Equal(0, reader.Read(Frame("[]"), out _).Applied.Length);
    }

    [Theory]
    [InlineData("null", true)]
    [InlineData("[]", true)]
    [InlineData("""{"pauli":"X","qubit":1,"tick":0}""", false)]
    [InlineData("""["X1"]""", false)]
    [InlineData("""[["X",1,0]]""", false)]
    [InlineData("""[{"pauli":"X","qubit":1}]""", false)]
    [InlineData("""[{"pauli":"I","qubit":1,"tick":0}]""", false)]
    [InlineData("""[{"pauli":1,"qubit":1,"tick":0}]""", false)]
    [InlineData("""[{"pauli":"X","qubit":0,"tick":0}]""", false)]
    [InlineData("""[{"pauli":"X","qubit":4294967297,"tick":0}]""", false)]
    [InlineData("""[{"pauli":"X","qubit":1,"tick":-1}]""", false)]
    [InlineData("""[{"pauli":"X","qubit":1,"tick":0.5}]""", false)]
    [InlineData("""[{"pauli":"X","qubit":1,"tick":0},null]""", false)]
    public void Only_a_list_of_whole_pulses_is_accepted(string applied, bool accepted)
    {
        var reader = new BlockReader();

        var block = reader.Read(Frame(applied), out var fault);

        Assert.Equal((accepted ? FaultCause.None : FaultCause.BadValue, 0), (fault, block.Applied.Length));
        Assert.True(reader.HasPosition);
    }

    [Theory]
    [InlineData(64, FaultCause.None)]
    [InlineData(65, FaultCause.BadValue)]
    public void A_block_holds_up_to_64_pulses(int count, FaultCause expected)
    {
        string pulses = string.Join(',', Enumerable.Repeat("""{"pauli":"Z","qubit":1,"tick":0}""", count));

        new BlockReader().Read(Frame($"[{pulses}]"), out var fault);

        Assert.Equal(expected, fault);
    }

    [Fact]
    public void A_cut_frame_is_refused_and_no_damaged_byte_throws()
    {
        var reader = new BlockReader();
        foreach (byte[] frame in new[] { FromPython, WithEchoedCommand })
        {
            for (int index = 0; index < frame.Length; index++)
            {
                Assert.NotEqual(FaultCause.None, BlockCodec.Read(frame.AsMemory(0, index), out _));
                byte[] damaged = [.. frame];
                for (int value = 0; value <= byte.MaxValue; value++)
                {
                    damaged[index] = (byte)value;
                    Assert.DoesNotContain(reader.Read(damaged, out _).Applied.ToArray(), pulse => pulse.Qubit is < 1 or > 16);
                }
            }
        }
    }

    private static byte[] Frame(string applied) => MessagePackSerializer.ConvertFromJson(
        $$"""{"v":1,"shot":0,"first":0,"dtype":"i8","applied":{{applied}},"data":""}""",
        cancellationToken: TestContext.Current.CancellationToken);
}
