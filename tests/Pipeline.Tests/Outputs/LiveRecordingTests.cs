using System.Text;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Control;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Pipeline.Tests.Outputs;

public sealed class LiveRecordingTests : IDisposable
{
    private readonly FakeDisk disk = new();
    private readonly List<string> warnings = [];
    private long missing;

    public void Dispose() => disk.Dispose();

    [Fact]
    public void A_replay_gives_the_live_commands_through_faults_and_operator_actions()
    {
        using var bench = Recording();
        bench.Play(1000);
        bench.Play(1001);
        bench.Open(8);
        bench.Control.Send(OperatorRequest.Terminate);
        bench.Open(16);
        bench.Send([1, 2, 3]);
        bench.Open(24);
        bench.Control.Send(OperatorRequest.Decode);
        bench.Send(24, 1, QutipShots.Blocks);
        bench.Open(32);
        bench.Monitor.Stop();
        while (bench.NextVerdict().Reason != TerminateReason.Shutdown)
        {
        }

        Assert.Equal(6, bench.Commands.Count(command => command.IsVerdict));
        Assert.Equal(bench.Commands, Replay(disk.ToArray()));
        Assert.Equal(bench.Commands, StoredCommands());
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_stream_of_bare_samples_is_recorded_as_blocks_that_replay_to_the_live_commands()
    {
        using var bench = new LiveBench(options => WithRecording(options) with
        {
            Link = options.Link with { Framing = LinkFraming.Raw, Stream = QutipShots.Stream },
        });
        byte[] samples = [.. Enumerable.Range(0, QutipShots.Count).SelectMany(QutipShots.Raw)];

        // The frames end inside samples, ticks and phases.
        Array.ForEach([.. samples.Chunk(7001)], bench.Send);
        Enumerable.Range(0, QutipShots.Count).ToList().ForEach(_ => QutipShots.AssertIsReference(bench.NextVerdict()));
        LiveBench.Until(() => bench.Monitor.Status.Bytes == samples.Length);
        bench.Monitor.Stop();

        Assert.Equal(bench.Commands, Replay(disk.ToArray()));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_stall_is_replayed_though_the_rest_of_its_shot_is_there()
    {
        using var bench =
            new LiveBench(options => WithRecording(options) with { Link = options.Link with { StallTimeout = 0.05 } });
        bench.Send(0, 0, 1);
        bench.NextVerdict();
        bench.Send(0, 1, QutipShots.Blocks);
        LiveBench.Until(() => bench.Monitor.Status.Frames == QutipShots.Blocks);
        bench.Monitor.Stop();

        Assert.Equal(TerminateReason.Stall, Assert.Single(Replay(disk.ToArray())).Reason);
    }

    [Theory]
    [InlineData(true, "too slow")]
    [InlineData(false, "No space left")]
    public void A_failing_disk_delays_no_command_and_leaves_a_marked_hole(bool hangs, string reason)
    {
        using var bench = Recording();
        int shot = 0;
        PlayUntil(() => true);
        LiveBench.Until(() => bench.Monitor.Status.Recording!.Records == QutipShots.Blocks + 2);

        disk.Hangs = hangs;
        disk.IsFull = !hangs;
        PlayUntil(() => bench.Monitor.Status.Losses.Records > 0);
        disk.Hangs = false;
        disk.IsFull = false;
        PlayUntil(() => disk.ToArray().AsSpan().IndexOf(Encoding.UTF8.GetBytes(reason)) >= 0);
        var status = bench.Monitor.Stop();

        var verdicts = Replay(disk.ToArray()).Where(command => command.IsVerdict).ToList();
        Assert.Contains(reason, warnings[0]);
        Assert.Equal(status.Losses.Records, missing);
        Assert.Contains(bench.Log, line => line.StartsWith("records-lost", StringComparison.Ordinal) && line.Contains(reason));
        Assert.All(verdicts.Where(verdict => verdict.Reason != TerminateReason.Gap), QutipShots.AssertIsReference);

        void PlayUntil(Func<bool> condition) => LiveBench.Until(() =>
        {
            QutipShots.AssertIsReference(bench.Play(shot++));
            Thread.Sleep(10);
            return condition();
        });
    }

    [Fact]
    public void Two_halves_of_different_shots_are_not_decoded_across_a_hole()
    {
        using (var writer = new RecordingWriter(disk, "", DateTimeOffset.UnixEpoch))
        {
            for (int block = 0; block < QutipShots.Blocks; block++)
            {
                writer.Append(RecordKind.Frame, block < 5 ? block + 1 : block + 11, 0, QutipShots.Frame(0, block));
            }
        }

        Assert.Equal(
            [new Command { Kind = CommandKind.Terminate, Tick = 999, Reason = TerminateReason.Gap }], Replay(disk.ToArray()));
    }

    [Fact]
    public void No_mutation_of_a_recording_makes_a_replay_decode_wrongly()
    {
        using (var bench = Recording())
        {
            Enumerable.Range(0, 4).ToList().ForEach(shot => bench.Play(shot));
        }

        byte[] whole = disk.ToArray();
        var decodes = Replay(whole).Where(command => command.Kind == CommandKind.Decode).ToHashSet();
        var random = new Random(3);
        Assert.Equal(2, decodes.Count);
        for (int round = 0; round < 100; round++)
        {
            int at = random.Next(whole.Length);
            int length = random.Next(1, 5000);
            byte[] mutated =
                [.. whole[..at], (byte)~whole[at], .. whole[Math.Min(whole.Length, at + (round % 2 == 0 ? 1 : length))..]];

            Assert.Subset(decodes, Replay(mutated).Where(command => command.Kind == CommandKind.Decode).ToHashSet());
            Assert.NotEmpty(warnings);
        }
    }

    [Theory]
    [InlineData("run.jsonl", "{\"shot\":2,\"cmd\":\"decode\",")]
    [InlineData("run.csv", "shot,cmd,[^\n]*\n2,decode,")]
    public void A_full_disk_costs_whole_verdict_lines_which_are_counted(string name, string start)
    {
        var form = VerdictLines.FormOf(name);
        disk.IsFull = true;
        using var bench = new LiveBench(options => options with { OpenVerdicts = () => disk, VerdictForm = form });
        bench.Play(0);
        LiveBench.Until(() => bench.Monitor.Status.Losses.VerdictLines == 1);
        disk.IsFull = false;
        bench.Play(2);

        Assert.Equal(1, bench.Monitor.Stop().Losses.VerdictLines);
        Assert.Matches($"^{start}[^\n]*\n$", Encoding.UTF8.GetString(disk.ToArray()));
        Assert.Contains(bench.Log, line => line.Contains("No space left"));
    }

    private LiveOptions WithRecording(LiveOptions options) =>
        options with { Recording = new("run.smr", () => disk, "") { QueueBytes = 512 << 10 } };

    private LiveBench Recording() => new(WithRecording);

    private List<Command> Replay(byte[] file)
    {
        warnings.Clear();
        var sink = new Collector();
        using var reader = new RecordingReader(new MemoryStream(file), "run.smr", warnings.Add);
        RecordingReplay.Run(reader, new ShotDecoder(QutipShots.Settings, sink), null, TestContext.Current.CancellationToken);
        missing = reader.MissingRecords;
        return sink;
    }

    private IEnumerable<Command> StoredCommands()
    {
        using var reader = new RecordingReader(new MemoryStream(disk.ToArray()), "run.smr", warnings.Add);
        while (reader.TryRead(out var record))
        {
            if (record.Kind == RecordKind.Command && CommandCodec.TryRead(record.Payload, out var command))
            {
                yield return command;
            }
        }
    }

    private sealed class Collector : List<Command>, IDecoderSink
    {
        public void Send(in Command command) => Add(command);

        public void Note(in Notice notice)
        {
        }
    }
}
