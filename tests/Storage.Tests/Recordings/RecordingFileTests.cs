using System.Text;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Storage.Tests.Recordings;

public sealed class RecordingFileTests
{
    private const string Configuration = "[shot]\nstorage = \"180us\"\n";
    private const int Frames = 12;

    // Frame n is 10·n bytes of the value n. Every record has 36 bytes around its payload, and the file 24 in front.
    private static readonly byte[] Whole = Write(Enumerable.Range(1, Frames));

    private readonly List<string> warnings = [];

    [Fact]
    public void What_is_written_is_read_back_without_a_warning()
    {
        Assert.Equal(EndOf(Frames) + 36 + Configuration.Length, Whole.Length);
        Assert.Equal(Enumerable.Range(1, Frames), Read(Whole));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_file_cut_anywhere_gives_every_whole_record_and_says_that_it_is_cut()
    {
        for (int length = 0; length < Whole.Length; length++)
        {
            Assert.Equal(Enumerable.Range(1, Frames).Where(frame => EndOf(frame) <= length),
                Read(Whole[..length]).Where(frame => frame > 0));
            Assert.Contains("cut short", warnings[^1]);
        }
    }

    [Fact]
    public void Any_one_damaged_byte_costs_its_own_record_and_no_other()
    {
        for (int at = 0; at < Whole.Length; at++)
        {
            byte[] damaged = [.. Whole];
            damaged[at] ^= (byte)(1 << (at % 8));
            var expected = Enumerable.Range(1, Frames).Select(frame => at >= EndOf(frame - 1) && at < EndOf(frame) ? 0 : frame);

            Assert.True(RecordingReader.IsRecording(damaged));
            Assert.Equal(at is >= 24 && at < EndOf(0) ? expected.Prepend(0) : expected, Read(damaged));
            Assert.Single(warnings);
        }
    }

    [Fact]
    public void Mutations_never_give_a_wrong_record_or_an_unmarked_jump()
    {
        var random = new Random(7);
        for (int round = 0; round < 3000; round++)
        {
            byte[] file = Whole;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(file.Length + 1);
                int from = random.Next(Whole.Length);
                byte[] noise = new byte[random.Next(60)];
                random.NextBytes(noise);
                byte[] insert = random.Next(2) == 0 ? noise : Whole[from..Math.Min(Whole.Length, from + random.Next(300))];
                file = [.. file[..at], .. insert, .. file[Math.Min(file.Length, at + random.Next(200))..]];
            }

            int[] frames = [0, .. Read(file)];
            Assert.All(frames.Zip(frames[1..]),
                pair => Assert.True(pair.First == 0 || pair.Second == 0 || pair.Second == pair.First + 1));
            Assert.True(warnings.Count > 0 || frames.SequenceEqual(Enumerable.Range(0, Frames + 1)));
        }
    }

    [Fact]
    public void Records_that_the_writer_never_got_become_a_hole_with_their_count()
    {
        Assert.Equal([1, 2, 0, 6], Read(Write([1, 2, 6])));
        Assert.Equal("run.smr: 3 record(s) missing between 2.000 s and 6.000 s: while recording, the disk was too slow.",
            Assert.Single(warnings));
    }

    [Fact]
    public void A_second_recording_glued_on_is_not_mixed_in()
    {
        Assert.Equal([1, 2], Read([.. Write([1, 2]), .. Whole]));
        Assert.Contains("separate files", Assert.Single(warnings));
    }

    [Fact]
    public void The_configuration_survives_the_loss_of_its_first_copy()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("run.smr"), [.. new byte[100], .. Whole[100..]]);

        Assert.Equal(Configuration, RecordingReader.ReadConfiguration(folder.PathOf("run.smr")));
    }

    [Fact]
    public void A_later_version_is_refused_by_name()
    {
        byte[] later = [.. Whole];
        later[8] = 2;
        RecordingFormat.WriteChecksum(later.AsSpan(0, 24));

        Assert.Contains("format version 2", Assert.Throws<InputException>(() => Read(later)).Message);
    }

    [Fact]
    public void A_length_past_the_limit_is_damage_and_no_allocation()
    {
        byte[] file = [.. Whole];
        new RecordHeader(RecordKind.Frame, 1, 0, int.MaxValue - 100).Write(file.AsSpan(EndOf(0)));

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal([0, .. Enumerable.Range(2, Frames - 1)], Read(file));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void The_largest_frame_is_kept()
    {
        var file = new MemoryStream();
        using (var writer = new RecordingWriter(file, "", DateTimeOffset.UnixEpoch))
        {
            writer.Append(RecordKind.Frame, 1, 0, new byte[Wire.MaxFrameBytes]);
        }

        using var reader = new RecordingReader(new MemoryStream(file.ToArray()), "run.smr", warnings.Add);
        Assert.True(reader.TryRead(out _) & reader.TryRead(out var record));
        Assert.Equal(Wire.MaxFrameBytes, record.Payload.Length);
    }

    private static int EndOf(int frame) => 24 + 36 + Configuration.Length + (36 * frame) + (5 * frame * (frame + 1));

    private static byte[] Write(IEnumerable<int> frames)
    {
        var file = new MemoryStream();
        using (var writer = new RecordingWriter(file, Configuration, DateTimeOffset.UnixEpoch))
        {
            foreach (int frame in frames)
            {
                writer.Append(
                    RecordKind.Frame, frame, frame * 1_000_000_000L, Enumerable.Repeat((byte)frame, 10 * frame).ToArray());
            }

            writer.AppendEnd(frames.Last() + 1, 0);
        }

        return file.ToArray();
    }

    /// <summary>The numbers of the frames, with 0 for a hole. Every payload is checked on the way.</summary>
    private List<int> Read(byte[] file)
    {
        warnings.Clear();
        List<int> frames = [];
        using var reader = new RecordingReader(new MemoryStream(file), "run.smr", warnings.Add);
        while (reader.TryRead(out var record))
        {
            var payload = record.Payload.Span;
            if (record.Kind is RecordKind.Frame or RecordKind.Hole)
            {
                frames.Add(record.Kind == RecordKind.Hole ? 0 : payload[0]);
                Assert.True(record.Kind == RecordKind.Hole
                    || (payload.Length == 10 * payload[0] && !payload.ContainsAnyExcept(payload[0])));
            }
            else
            {
                Assert.Equal(Configuration, Encoding.UTF8.GetString(payload));
            }
        }

        return frames;
    }
}
