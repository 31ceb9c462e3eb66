using System.Buffers;
using MessagePack;

namespace SyndromeMonitor.Protocol.Tests;

public class CorrectingCommandTests
{
    private static readonly Command Decode = new() { Kind = CommandKind.Decode, Shot = 3, Tick = 999 };
    private static readonly Command Terminate = Decode with { Kind = CommandKind.Terminate };

    // Each is what Python's msgpack.packb makes of the map above it, after "v": 1.
    private static readonly (Command Command, string Hex)[] Examples =
    [
        // "cmd": "correct", "shot": 3, "tick": 412, "pauli": "Y", "qubit": 1
        (new() { Kind = CommandKind.Correct, Shot = 3, Tick = 412, Pauli = Syndrome.Y, Qubit = 1 },
            "86a17601a3636d64a7636f7272656374a473686f7403a47469636bcd019ca57061756c69a159a5717562697401"),

        // "cmd": "decode", "shot": 3, "tick": 999, "frame": []
        (Decode with { Frame = default(PauliString) },
            "85a17601a3636d64a66465636f6465a473686f7403a47469636bcd03e7a56672616d6590"),

        // "cmd": "decode", "shot": 3, "tick": 1999, "late_error": 0.25, "logical_error": 0.125, "frame": ["Y1", "Z2", "X7"],
        // "gauge": "++-+--"
        (Decode with
        {
            Tick = 1999,
            LateError = 0.25,
            LogicalError = 0.125,
            Frame = PauliString.On(7, Syndrome.X) * PauliString.On(1, Syndrome.Y) * PauliString.On(2, Syndrome.Z),
            Signs = new GaugeSigns(6, 0b110100),
        },
            "88a17601a3636d64a66465636f6465a473686f7403a47469636bcd07cfaa6c6174655f6572726f72cb3fd0000000000000ad6c6f676963616c"
            + "5f6572726f72cb3fc0000000000000a56672616d6593a25931a25a32a25837a56761756765a62b2b2d2b2d2d"),

        // "cmd": "terminate", "shot": 3, "tick": 999, "reason": "syndrome", "cause": "logical-error", "logical_error": 0.75
        (Terminate with { Reason = TerminateReason.Syndrome, Cause = FaultCause.LogicalError, LogicalError = 0.75 },
            "87a17601a3636d64a97465726d696e617465a473686f7403a47469636bcd03e7a6726561736f6ea873796e64726f6d65a56361757365ad6c6f"
            + "676963616c2d6572726f72ad6c6f676963616c5f6572726f72cb3fe8000000000000"),
    ];

    [Fact]
    public void The_commands_are_read_and_written_as_Python_packs_them()
    {
        foreach (var (command, hex) in Examples)
        {
            var output = new ArrayBufferWriter<byte>();
            CommandCodec.Write(command, output);

            Assert.Equal(hex, Convert.ToHexStringLower(output.WrittenSpan));
            Assert.True(CommandCodec.TryRead(Convert.FromHexString(hex), out var read));
            Assert.Equal(command, read);
        }
    }

    [Theory]
    [InlineData("frame", "\"X1\"")]
    [InlineData("frame", "[1]")]
    [InlineData("frame", "[[\"X1\"]]")]
    [InlineData("frame", "[\"X\"]")]
    [InlineData("frame", "[\"X0\"]")]
    [InlineData("frame", "[\"X17\"]")]
    [InlineData("frame", "[\"I1\"]")]
    [InlineData("gauge", "\"++0+--\"")]
    [InlineData("gauge", "\"+++++++++++++++++\"")]
    [InlineData("gauge", "6")]
    [InlineData("pauli", "\"x\"")]
    [InlineData("qubit", "0")]
    [InlineData("qubit", "4294967297")]
    [InlineData("logical_error", "\"0.5\"")]
    public void A_wrong_value_is_refused(string key, string value)
    {
        byte[] frame = MessagePackSerializer.ConvertFromJson(
            $$"""{"v":1,"cmd":"decode","{{key}}":{{value}}}""", cancellationToken: TestContext.Current.CancellationToken);

        Assert.False(CommandCodec.TryRead(frame, out _));
    }

    [Fact]
    public void A_cut_frame_is_refused_and_no_damaged_byte_throws()
    {
        byte[] frame = Convert.FromHexString(Examples[2].Hex);
        for (int index = 0; index < frame.Length; index++)
        {
            Assert.False(CommandCodec.TryRead(frame.AsMemory(0, index), out _));
            byte[] damaged = [.. frame];
            for (int value = 0; value <= byte.MaxValue; value++)
            {
                damaged[index] = (byte)value;
                CommandCodec.TryRead(damaged, out _);
            }
        }
    }
}
