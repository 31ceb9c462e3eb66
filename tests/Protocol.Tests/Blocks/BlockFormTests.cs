namespace SyndromeMonitor.Protocol.Tests;

/// <summary>Blocks as other languages and old libraries write them, and the words for those that will not do.</summary>
public class BlockFormTests
{
    [Theory]
    // Python's msgpack: every number a double; then all floats single; then use_bin_type=False; then every string bin.
    [InlineData("89a176cb3ff0000000000000a473686f74cb401c000000000000a56669727374cb4072c00000000000a473656e74cb40220000000000"
        + "00a46c617374cb3ff0000000000000a46c6f7374cb0000000000000000a56474797065a26938a57068617365a7726561646f7574a464"
        + "617461c404ff008004")]
    [InlineData("89a176ca3f800000a473686f74ca40e00000a56669727374ca43960000a473656e74ca41100000a46c617374ca3f800000a46c6f7374"
        + "ca00000000a56474797065a26938a57068617365a7726561646f7574a464617461c404ff008004")]
    [InlineData("89a17601a473686f7407a56669727374cd012ca473656e7409a46c61737401a46c6f737400a56474797065a26938a57068617365a772"
        + "6561646f7574a464617461a4ff008004")]
    [InlineData("89c4017601c40473686f7407c4056669727374cd012cc40473656e7409c4046c61737401c4046c6f737400c4056474797065c4026938"
        + "c4057068617365c407726561646f7574c40464617461c404ff008004")]
    public void Every_form_gives_the_same_block(string hex)
    {
        var block = new BlockReader().Read(Convert.FromHexString(hex), out var fault);

        Assert.Equal(FaultCause.None, fault);
        Assert.Equal((7UL, 300UL, (ulong?)9), (block.Shot, block.First, block.Sent));
        Assert.Equal((SampleType.I8, ShotPhase.Readout, true, false), (block.Type, block.Phase, block.Last, block.Lost));
        Assert.Equal([0xff, 0, 0x80, 4], block.Data.ToArray());
    }

    [Fact]
    public void A_double_stamp_in_nanoseconds_is_kept_exactly()
    {
        Assert.Equal(FaultCause.None, BlockCodec.Read(With("sent", 1.75e18), out var block));
        Assert.Equal(1_750_000_000_000_000_000UL, block.Sent);
    }

    public static TheoryData<string, object?, string> Refused => new()
    {
        { "shot", 0.5, "A block's shot was 0.5. It takes a whole number from 0 up, below 2^64." },
        { "first", -3, "A block's first was -3. It takes a whole number from 0 up, below 2^64." },
        { "first", -1.0, "A block's first was -1. " },
        { "sent", double.NaN, "A block's sent was NaN. " },
        { "sent", 18446744073709551616.0, "A block's sent was 1.8446744073709552E+19. " },
        { "shot", "7", "A block's shot was the text \"7\". " },
        { "shot", true, "A block's shot was true. " },
        { "shot", null, "A block's shot was nil. " },
        { "v", 2.0, "A block's v was 2. It takes 1, " },
        { "last", 2, "A block's last was 2. It takes true or false, or 1 or 0." },
        { "dtype", "int16", "A block's dtype was the text \"int16\". It takes one of \"i8\", \"i16\", \"u16\", " },
        { "phase", "a\n\u001b" + new string('b', 99), $"A block's phase was the text \"a??{new string('b', 21)}...\". " },
        { "data", new[] { 1.5, 2, 3 }, "A block's data was an array of 3 values. It takes the samples' bytes" },
        { "data", new Dictionary<string, int> { ["nd"] = 1 }, "A block's data was a map. " },
        { "applied", 1, "A block's applied was 1. It takes a list of up to 64 maps, each with a pauli of X, Y or Z, a qubit " },
    };

    [Theory]
    [MemberData(nameof(Refused), DisableDiscoveryEnumeration = true)]
    public void A_refusal_names_the_key_what_it_held_and_what_would_do(string key, object? value, string expected) =>
        Assert.StartsWith(expected, Refuse(With(key, value)), StringComparison.Ordinal);

    [Fact]
    public void A_missing_or_repeated_key_is_named()
    {
        byte[] frame = With("shot", 7);

        Assert.StartsWith("A block had no key shot.", Refuse([0x81, 0xa1, (byte)'v', 1]), StringComparison.Ordinal);
        Assert.Equal("A block had the key shot 2 times. Send it once.", Refuse([0x86, .. frame[1..], 0xa4, .. "shot"u8, 8]));
    }

    [Fact]
    public void Neither_floats_nor_refusals_allocate()
    {
        var reader = new BlockReader();
        byte[][] frames = [With("shot", 7.0), With("last", 1), With("dtype", "int16"), With("shot", true), With("data", null)];
        long AllocatedByReading()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (byte[] frame in frames)
            {
                reader.Read(frame, out _);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        AllocatedByReading();

        Assert.Equal(0, AllocatedByReading());
    }

    private static string Refuse(byte[] frame)
    {
        var reader = new BlockReader();
        reader.Read(frame, out var fault);
        Assert.True(fault.IsOfOneKey());
        return reader.Refusal.Describe();
    }

    private static byte[] With(string key, object? value) => BlockCodecTests.With(key, value);
}
