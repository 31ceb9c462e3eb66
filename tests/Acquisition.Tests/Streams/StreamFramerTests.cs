using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Streams;
using SyndromeMonitor.Acquisition.Tests.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Streams;

public class StreamFramerTests
{
    private const int TickBytes = 8;
    internal static readonly StreamSettings Plan = new(SampleType.I16, Columns: 4, StorageTicks: 100, ReadoutTicks: 20);
    private static readonly byte[] Samples = Noise(1200 * TickBytes);
    private readonly List<Piece> pieces = [];

    [Fact]
    public void A_raw_stream_gives_the_same_shots_wherever_it_is_cut()
    {
        var random = new Random(1);
        foreach (int longest in new[] { 2, 9, 100, 3000, 100_000 })
        {
            var framer = new StreamFramer(LinkFraming.Raw, Plan);
            pieces.Clear();
            for (int at = 0, count; at < Samples.Length; at += count)
            {
                count = Math.Min(random.Next(longest), Samples.Length - at);
                Assert.Null(Feed(framer, Samples[at..(at + count)]));
            }

            AssertWholeFrom(tick: 0);
        }
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(12, 20)]
    [InlineData(24, 20)]
    public void Any_number_of_columns_is_cut_into_shots_with_or_without_a_readout(int columns, int readoutTicks)
    {
        var framer = new StreamFramer(LinkFraming.Raw, Plan with { Columns = columns, ReadoutTicks = (ulong)readoutTicks });
        byte[] stream = Noise(3 * (100 + readoutTicks) * columns * sizeof(short));

        Assert.All(stream.Chunk(77), frame => Assert.Null(Feed(framer, frame)));

        Assert.Equal(stream, pieces.SelectMany(piece => piece.Data));
        Assert.Equal([0UL, 1UL, 2UL], pieces.Where(piece => piece.Last).Select(piece => piece.Shot));
        Assert.Equal(
            3 * readoutTicks * columns * sizeof(short),
            pieces.Where(piece => piece.Phase == ShotPhase.Readout).Sum(piece => piece.Data.Length));
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(4, 0)]
    [InlineData(8, 0)]
    [InlineData(2, 1399)]
    [InlineData(4, 699)]
    [InlineData(8, 350)]
    public void Offsets_place_a_tagged_stream_whatever_its_items_are_and_wherever_it_is_joined(int itemBytes, int firstItem)
    {
        var framer = new StreamFramer(LinkFraming.GnuRadioTags, Plan);
        var random = new Random(2);
        for (int item = firstItem, count; item < Samples.Length / itemBytes; item += count)
        {
            count = Math.Min(random.Next(1, 200), (Samples.Length / itemBytes) - item);
            Assert.Null(Feed(framer, Tagged(item, count, itemBytes)));
        }

        AssertWholeFrom(tick: firstItem == 0 ? 0 : 350);
        Assert.Equal(firstItem == 0 ? (0UL, 0UL) : (2UL, 110UL), (pieces[0].Shot, pieces[0].First));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_gap_after_the_first_frame_is_not_taken_for_smaller_items(int framesDropped)
    {
        var framer = new StreamFramer(LinkFraming.GnuRadioTags, Plan);
        Feed(framer, Tagged(0, 10));
        Feed(framer, Tagged(10 + (10 * framesDropped), 10));
        Feed(framer, Tagged(20 + (10 * framesDropped), 10));

        Assert.Equal([0UL, 10 + (10 * (ulong)framesDropped)], pieces.Take(2).Select(piece => piece.First));
    }

    [Fact]
    public void A_monitor_that_is_held_up_reads_the_next_frames_before_it_guesses_the_size_of_an_item()
    {
        var framer = new StreamFramer(LinkFraming.GnuRadioTags, Plan);
        Feed(framer, Tagged(40, 40, itemBytes: 2));
        Thread.Sleep(250);

        Assert.False(framer.MoveNext());

        Array.ForEach([80, 120], item => Feed(framer, Tagged(item, 40, itemBytes: 2)));
        Assert.Equal([10UL, 20UL, 30UL], pieces.Select(piece => piece.First));
    }

    [Fact]
    public void A_frame_that_no_other_follows_is_placed_as_whole_ticks()
    {
        var settings = MonitorProbe.On("direct") with { Framing = LinkFraming.GnuRadioTags, Stream = Plan };
        using var monitor = new MonitorProbe(settings);
        using var sender = new RawPeer(monitor.SamplesPort, "PUSH");

        sender.Write(RawPeer.Frame(Tagged(130, 10)));

        monitor.Until(() => monitor.Frames.Count > 0);
        Assert.Equal(FaultCause.None, BlockCodec.Read(monitor.Frames[0], out var block));
        Assert.Equal((1UL, 10UL), (block.Shot, block.First));
    }

    [Fact]
    public void A_gap_that_reaches_into_a_later_shot_marks_the_open_one_and_those_within_it_lost()
    {
        var framer = new StreamFramer(LinkFraming.GnuRadioTags, Plan);
        Array.ForEach([Tagged(0, 10), Tagged(10, 10), Tagged(240, 10)], frame => Feed(framer, frame));

        Assert.Equal(
            [(0UL, 20UL, true), (1UL, 0UL, true), (2UL, 0UL, false)],
            pieces.Skip(2).Select(piece => (piece.Shot, piece.First, piece.Lost)));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(3, 2)]
    [InlineData(1L << 40, 1001)]
    public void Whole_shots_that_are_missing_between_two_others_are_lost_up_to_a_limit(long nextShot, int lost)
    {
        var framer = new StreamFramer(LinkFraming.GnuRadioTags, Plan);
        byte[] next = Tagged(0, 10);
        BitConverter.TryWriteBytes(next.AsSpan(3), nextShot * 120);

        Array.ForEach([Tagged(0, 60), Tagged(60, 60), next], frame => Feed(framer, frame));

        Assert.Equal(lost, pieces.Where(piece => piece.Lost).DistinctBy(piece => piece.Shot).Count());
        Assert.Equal(((ulong)nextShot, 0UL, false), (pieces[^1].Shot, pieces[^1].First, pieces[^1].Lost));
    }

    [Fact]
    public void Without_a_storage_time_a_shot_lasts_until_its_verdict()
    {
        var framer = new StreamFramer(LinkFraming.Raw, Plan with { StorageTicks = null });
        Feed(framer, Samples);
        Feed(framer, Samples);
        framer.SawVerdict();
        Feed(framer, Samples);

        Assert.Equal([(0UL, 0UL), (0UL, 1200UL), (1UL, 0UL)], pieces.Select(piece => (piece.Shot, piece.First)));
        Assert.All(pieces, piece => Assert.Equal((ShotPhase.Storage, false), (piece.Phase, piece.Last)));
    }

    [Theory]
    [InlineData("Raw", "tags", "UnexpectedTags")]
    [InlineData("Raw", "block", "UnexpectedBlocks")]
    [InlineData("GnuRadioTags", "raw", "TagsMissing")]
    [InlineData("GnuRadioTags", "block", "UnexpectedBlocks")]
    [InlineData("Blocks", "tags", "UnexpectedTags")]
    public void A_framing_mismatch_is_named_and_yields_no_samples(string framing, string sent, string expected)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On("direct") with { Framing = Enum.Parse<LinkFraming>(framing) });
        using var sender = new RawPeer(monitor.SamplesPort, "PUSH");
        sender.Write(RawPeer.Frame(sent switch { "tags" => Tagged(0, 10), "block" => MonitorProbe.Block(0), _ => Samples }));

        var mismatch = monitor.Until(Enum.Parse<LinkEventKind>(expected), LinkSide.Samples);

        Assert.Contains("framing mismatch", mismatch.Describe());
        Assert.Equal(FaultCause.WrongFraming, mismatch.Cause);
        Assert.Empty(monitor.Frames);
    }

    [Fact]
    public void Items_larger_than_a_tick_are_a_mismatch()
    {
        var framer = new StreamFramer(LinkFraming.GnuRadioTags, Plan);
        Feed(framer, Tagged(1, 10, itemBytes: 16));

        Assert.Equal(LinkEventKind.ItemSizeMismatch, Feed(framer, Tagged(11, 10, itemBytes: 16)));
        Assert.Empty(pieces);
    }

    [Fact]
    public void A_header_that_gnuradio_wrote_is_skipped_exactly_and_its_mutations_never_throw()
    {
        byte[] header = Convert.FromHexString(
            File.ReadAllText(Repository.PathOf("tests/Acquisition.Tests/Streams/tag-header.hex")).ReplaceLineEndings(""));
        Assert.True(GnuRadioHeader.TryRead([.. header, .. Samples], out _, out int length));
        Assert.Equal(header.Length, length);
        Assert.All(
            Enumerable.Range(0, header.Length), cut => Assert.False(GnuRadioHeader.TryRead(header.AsSpan(0, cut), out _, out _)));

        var random = new Random(3);
        var framer = new StreamFramer(LinkFraming.GnuRadioTags, Plan);
        for (int trial = 0; trial < 20_000; trial++)
        {
            byte[] frame = [.. header, .. Samples.AsSpan(0, 64)];
            frame[random.Next(trial % 2 == 0 ? 19 : header.Length)] = (byte)random.Next(trial % 3 == 0 ? 14 : 256);
            Feed(framer, frame);
            Assert.DoesNotContain(pieces, piece => piece.First + (ulong)(piece.Data.Length / TickBytes) > 120);
            pieces.Clear();
        }
    }

    private static byte[] Noise(int count)
    {
        byte[] bytes = new byte[count];
        new Random(0).NextBytes(bytes);
        return bytes;
    }

    private static byte[] Tagged(int item, int count, int itemBytes = TickBytes) =>
        [0xF0, 0x5F, 1, .. BitConverter.GetBytes((long)item), .. new byte[8],
            .. Samples.AsSpan(item * itemBytes, count * itemBytes)];

    private LinkEventKind? Feed(StreamFramer framer, byte[] frame)
    {
        var mismatch = framer.Add(frame);
        while (framer.MoveNext())
        {
            var block = framer.Current;
            pieces.Add(new Piece(block.Shot, block.First, block.Phase, block.Last, block.Lost, block.Data.ToArray()));
        }

        return mismatch;
    }

    private void AssertWholeFrom(int tick)
    {
        Assert.True(Samples.AsSpan(tick * TickBytes).SequenceEqual([.. pieces.SelectMany(piece => piece.Data)]));
        foreach (var piece in pieces)
        {
            int first = tick % 120;
            int end = first + (piece.Data.Length / TickBytes);
            Assert.Equal(((ulong)tick / 120, (ulong)first, end == 120, false), (piece.Shot, piece.First, piece.Last, piece.Lost));
            Assert.True(piece.Phase == ShotPhase.Storage ? end <= 100 : first >= 100 && end <= 120);
            tick += end - first;
        }
    }

    private sealed record Piece(ulong Shot, ulong First, ShotPhase Phase, bool Last, bool Lost, byte[] Data);
}
