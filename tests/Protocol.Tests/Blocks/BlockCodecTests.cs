using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MessagePack;

namespace SyndromeMonitor.Protocol.Tests;

public class BlockCodecTests
{
    // msgpack.packb({"data": b"\x01\x00\x02\x00\x03\x00\x04\x00", "dtype": "i16", "first": 300, "shot": 7, "v": 1})
    private static readonly byte[] FromPython =
        Convert.FromHexString("85a464617461c4080100020003000400a56474797065a3693136a56669727374cd012ca473686f7407a17601");

    [Fact]
    public void A_block_packed_by_Python_is_read_with_its_defaults_and_without_a_copy()
    {
        Assert.Equal(FaultCause.None, BlockCodec.Read(FromPython, out var block));

        Assert.Equal((7UL, 300UL, SampleType.I16), (block.Shot, block.First, block.Type));
        Assert.Equal((SampleLayout.Interleaved, ShotPhase.Storage), (block.Layout, block.Phase));
        Assert.Equal((false, false), (block.Last, block.Lost));
        Assert.Null(block.Sent);
        Assert.Equal([1, 2, 3, 4], MemoryMarshal.Cast<byte, short>(block.Data).ToArray());
        Assert.True(Unsafe.AreSame(ref FromPython[8], ref MemoryMarshal.GetReference(block.Data)));
    }

    [Theory]
    [InlineData(SampleType.I8, "i8")]
    [InlineData(SampleType.I16, "i16")]
    [InlineData(SampleType.U16, "u16")]
    [InlineData(SampleType.I32, "i32")]
    [InlineData(SampleType.F32, "f32")]
    [InlineData(SampleType.F64, "f64")]
    public void Every_key_is_written_under_its_name_and_read_back(SampleType type, string dtype)
    {
        var output = new ArrayBufferWriter<byte>();
        var sent = new Block
        {
            Shot = ulong.MaxValue,
            First = 1UL << 32,
            Type = type,
            Data = [9, 8],
            Layout = SampleLayout.Planar,
            Phase = ShotPhase.Readout,
            Last = true,
            Lost = true,
            Sent = 5,
        };
        BlockCodec.Write(sent, output);

        Assert.Equal(
            $$"""{"v":1,"shot":18446744073709551615,"first":4294967296,"dtype":"{{dtype}}","layout":"planar",""" +
            """ "phase":"readout","last":true,"lost":true,"sent":5,"data":"CQg="}""".TrimStart(),
            MessagePackSerializer.ConvertToJson(output.WrittenMemory, cancellationToken: TestContext.Current.CancellationToken));
        Assert.Equal(FaultCause.None, BlockCodec.Read(output.WrittenMemory, out var block));
        Assert.Equal((ulong.MaxValue, 1UL << 32, type, (ulong?)5), (block.Shot, block.First, block.Type, block.Sent));
        Assert.Equal((SampleLayout.Planar, ShotPhase.Readout, true, true), (block.Layout, block.Phase, block.Last, block.Lost));
    }

    [Theory]
    [InlineData("cc07")]
    [InlineData("cd0007")]
    [InlineData("ce00000007")]
    [InlineData("cf0000000000000007")]
    [InlineData("d007")]
    [InlineData("d10007")]
    [InlineData("d200000007")]
    [InlineData("d30000000000000007")]
    public void An_integer_may_have_any_width(string seven)
    {
        byte[] frame = Convert.FromHexString(Convert.ToHexStringLower(FromPython).Replace("73686f7407", "73686f74" + seven));

        Assert.Equal(FaultCause.None, BlockCodec.Read(frame, out var block));
        Assert.Equal(7UL, block.Shot);
    }

    public static TheoryData<string, object?, FaultCause> Changes => new()
    {
        { "note", "any text", FaultCause.None },
        { "nested", new[] { 1, 2 }, FaultCause.None },
        { "sent", null, FaultCause.None },
        { "v", 2, FaultCause.UnknownVersion },
        { "v", "1", FaultCause.UnknownVersion },
        { "shot", null, FaultCause.MissingKey },
        { "shot", -1, FaultCause.BadValue },
        { "first", 1.5, FaultCause.BadValue },
        { "dtype", "float32", FaultCause.UnknownDtype },
        { "data", 5, FaultCause.BadValue },
        { "layout", "rows", FaultCause.BadValue },
        { "phase", 1, FaultCause.BadValue },
        { "last", 2, FaultCause.BadValue },
        { "lost", "yes", FaultCause.BadValue },
    };

    [Theory]
    [MemberData(nameof(Changes), DisableDiscoveryEnumeration = true)]
    public void Unknown_keys_are_passed_over_and_wrong_values_refused(string key, object? value, FaultCause expected) =>
        Assert.Equal(expected, BlockCodec.Read(With(key, value), out _));

    [Fact]
    public void Nesting_and_size_have_limits()
    {
        static object Nest(int depth) => depth == 0 ? 1 : new[] { Nest(depth - 1) };

        Assert.Equal(FaultCause.None, BlockCodec.Read(With("extra", Nest(Wire.MaxNesting)), out _));
        Assert.Equal(FaultCause.TooLarge, BlockCodec.Read(With("extra", Nest(Wire.MaxNesting + 1)), out _));
        Assert.Equal(FaultCause.TooLarge, BlockCodec.Read(With("data", new byte[Wire.MaxFrameBytes]), out _));
    }

    [Fact]
    public void A_cut_or_padded_frame_or_a_repeated_key_is_refused()
    {
        for (int length = 0; length < FromPython.Length; length++)
        {
            Assert.Equal(FaultCause.NotAMessage, BlockCodec.Read(FromPython.AsMemory(0, length), out _));
        }

        Assert.Equal(FaultCause.NotAMessage, BlockCodec.Read((byte[])[.. FromPython, 0], out _));
        Assert.Equal(FaultCause.BadValue, BlockCodec.Read((byte[])[0x86, .. FromPython[1..], 0xa4, .. "shot"u8, 8], out _));
    }

    [Fact]
    public void Mutated_frames_are_read_or_refused_and_never_throw()
    {
        var random = new Random(1);
        byte[] original = With("extra", new Dictionary<string, object> { ["list"] = new object[] { 1.5, "x", new byte[3] } });
        var faults = new SortedSet<FaultCause>();
        for (int round = 0; round < 30_000; round++)
        {
            byte[] frame = [.. original];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                // The codes from c0 to df announce lengths and types, and do the most harm.
                frame[random.Next(frame.Length)] = (byte)(random.Next(2) == 0 ? random.Next(0xc0, 0xe0) : random.Next(256));
            }

            faults.Add(BlockCodec.Read(frame, out _));
            Assert.False(CommandCodec.TryRead(frame, out _));
        }

        // Every outcome but TooLarge, which takes more than three bytes.
        Assert.Equal(
            [
                FaultCause.None, FaultCause.NotAMessage, FaultCause.UnknownVersion, FaultCause.MissingKey, FaultCause.BadValue,
                FaultCause.UnknownDtype,
            ],
            faults);
    }

    [Fact]
    public void A_cut_frame_allocates_nothing()
    {
        BlockCodec.Read(FromPython, out _);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int length = 0; length < FromPython.Length; length++)
        {
            BlockCodec.Read(FromPython.AsMemory(0, length), out _);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Every_kind_of_value_is_passed_over_as_far_as_the_library_passes_over_it()
    {
        var random = new Random(2);
        for (int round = 0; round < 256 * 40; round++)
        {
            // Zeros keep the lengths short enough to fit.
            var body = Enumerable.Range(0, 60).Select(_ => (byte)(random.Next(4) == 0 ? random.Next(12) : 0));
            byte[] value = [(byte)round, .. body];
            int? length = LibraryLength(value);
            byte[] frame = [0x86, .. FromPython[1..], 0xa1, (byte)'x', .. value[..(length ?? value.Length)]];

            Assert.Equal(length is null ? FaultCause.NotAMessage : FaultCause.None, BlockCodec.Read(frame, out _));
        }
    }

    [Fact]
    public void A_reader_that_remembers_the_last_shape_reads_every_frame_as_if_it_were_the_first()
    {
        static string Seen(FaultCause fault, in Block block) =>
            $"{fault} {block.Shot} {block.First} {block.Sent} {block.Last} {block.Lost} "
            + $"{block.Type} {block.Layout} {block.Phase} {Convert.ToHexString(block.Data)}";

        var random = new Random(3);
        var reader = new BlockReader();
        byte[][] originals =
        [
            FromPython, With("last", false), With("lost", true), With("sent", 1UL << 40), With("sent", (sbyte)5),
            With("phase", "readout"), With("note", new string('x', 300)), With("shot", 7.0), With("last", 1),
            With("first", 3f), With("lost", 1.0), With("data", "sixteen letters!"),
            [0x86, .. FromPython[1..], 0xa4, .. "sent"u8, 0xd1, 1, 2],
        ];
        foreach (byte[] original in originals)
        {
            for (int place = 0; place < 8 * original.Length; place++)
            {
                byte[] frame = [.. original];
                frame[place / 8] ^= (byte)(1 << (place % 8));
                frame[random.Next(frame.Length)] ^= (byte)(random.Next(4) == 0 ? 1 : 0);
                reader.Read(original, out var fault);
                Assert.Equal(FaultCause.None, fault);

                var block = reader.Read(frame, out fault);

                Assert.Equal(Seen(BlockCodec.Read(frame, out var fresh), fresh), Seen(fault, block));
            }
        }
    }

    private static int? LibraryLength(byte[] value)
    {
        try
        {
            var reader = new MessagePackReader(value);
            reader.Skip();
            return (int)reader.Consumed;
        }
        catch (Exception error) when (error is EndOfStreamException or MessagePackSerializationException or OverflowException)
        {
            return null;
        }
    }

    internal static byte[] With(string key, object? value) => MessagePackSerializer.Serialize(new Dictionary<string, object?>
    {
        ["v"] = 1,
        ["shot"] = 7,
        ["first"] = 0,
        ["dtype"] = "f32",
        ["data"] = new byte[16],
        [key] = value,
    });
}
