using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;
using SyndromeMonitor.Storage.Writers;

namespace SyndromeMonitor.Pipeline.Tests.Replay;

public sealed class TraceReplayTests : IDisposable
{
    private const int Copies = 150;
    private const int DistinctShots = 8;
    private const int Ticks = 2000;
    private static readonly MonitorSettings Settings =
        new() { Detector = new() { Integration = 35e-6 }, Shot = new() { Storage = 180e-6 } };
    private readonly TempFolder folder = new();
    private readonly string path;

    public TraceReplayTests()
    {
        byte[] file = File.ReadAllBytes(Repository.PathOf("tests/data/qutip-shots.npy"));
        using var writer = new NpyWriter(path = folder.PathOf("many.npy"), SampleType.F32, Ticks, 4);
        for (int copy = 0; copy < Copies; copy++)
        {
            writer.Write<byte>(file.AsSpan(^(DistinctShots * Ticks * 4 * sizeof(float))..));
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Verdicts_and_correlators_come_in_the_order_of_the_shots_on_any_number_of_threads(int threads)
    {
        var tally = new VerdictTally();
        List<Command> verdicts = [];
        tally.Verdict += verdicts.Add;
        using (var source = TraceFiles.Open(path, new()))
        using (var correlators = new CorrelatorFile(folder.PathOf("c.npy")))
        {
            correlators.Add(source, Settings);
            new TraceReplay(source, Settings, tally) { Threads = threads, Correlators = correlators }.Run(
                TestContext.Current.CancellationToken);
        }

        ulong[] ticks = [.. File.ReadLines(Repository.PathOf("tests/data/qutip-shots.verdicts.jsonl"))
            .Select(line => (ulong)JsonNode.Parse(line)!["tick"]!)];
        Assert.Equal(
            Enumerable.Range(0, Copies * DistinctShots).Select(shot => ((ulong)shot, ticks[shot % DistinctShots])),
            verdicts.Select(verdict => (verdict.Shot, verdict.Tick)));
        float[] values = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(folder.PathOf("c.npy")).AsSpan(128)).ToArray();
        float[][] copies = [.. values.Chunk(DistinctShots * 1800 * 2)];
        Assert.Equal(Copies, copies.Count(copy => copy.AsSpan().SequenceEqual(copies[0])));
    }

    // Qubit 3 flips late in each shot. Z12 is inverted in shots 200 to 399, and the gate ends those after one stretch.
    [Fact]
    public void Corrections_and_verdicts_are_those_of_one_decoder_though_the_gate_fails_for_a_time()
    {
        var settings = MonitorSettings.For(Code.BitFlip3);
        var live = new CommandList();
        var decoder = new ShotDecoder(settings, live);
        var random = new Random(1);
        float Noise() => 11 * (random.NextSingle() - 0.5f);
        using (var writer = new NpyWriter(folder.PathOf("three.npy"), SampleType.F32, 3000, 2))
        {
            float[] record = new float[2 * 3000];
            for (ulong shot = 0; shot < 600; shot++)
            {
                for (int tick = 0; tick < 3000; tick++)
                {
                    record[2 * tick] = Noise() + (shot / 200 == 1 ? -1 : 1);
                    record[(2 * tick) + 1] = Noise() + (tick < 2700 ? 1 : -1);
                }

                var bytes = MemoryMarshal.AsBytes<float>(record);
                writer.Write<byte>(bytes);
                decoder.Accept(new Block { Shot = shot, Type = SampleType.F32, Data = bytes, Last = true });
            }
        }

        var replayed = new CommandList();
        using var source = TraceFiles.Open(folder.PathOf("three.npy"), new TraceOptions().For(settings.Code));
        new TraceReplay(source, settings, replayed) { Threads = 4 }.Run(TestContext.Current.CancellationToken);

        Assert.InRange(live.Count(command => command.Cause == FaultCause.WrongStart), 150, 220);
        Assert.Equal(live, replayed);
    }

    [Fact]
    public void A_file_that_shrinks_under_one_thread_stops_them_all_with_the_reason()
    {
        using var source = TraceFiles.Open(path, new());
        using (var file = File.Open(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            file.SetLength(file.Length / 2);
        }

        var replay = new TraceReplay(source, Settings, new VerdictTally()) { Threads = 4 };
        Assert.Contains("cut short", Assert.Throws<InputException>(
            () => replay.Run(TestContext.Current.CancellationToken)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_batch_with_more_results_than_are_held_still_waits_its_turn()
    {
        var tally = new VerdictTally();
        List<ulong> shots = [];
        tally.Verdict += verdict => shots.Add(verdict.Shot);
        var order = new BatchOrder(new EvidenceGate(Settings, tally), batches: 4, window: 4);
        void Work()
        {
            for (var results = new BatchOrder.Results(order); results.TryTake(out long batch); results.Finish())
            {
                for (long i = 0; i < 40_000; i++)
                {
                    results.Send(new Command { Kind = CommandKind.Decode, Shot = (ulong)(batch * 40_000 + i) });
                }
            }
        }

        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(Work, TestContext.Current.CancellationToken)));
        Assert.Equal(Enumerable.Range(0, 160_000).Select(shot => (ulong)shot), shots);
    }

    private sealed class CommandList : List<Command>, IDecoderSink
    {
        public void Send(in Command command) => Add(command);

        public void Note(in Notice notice)
        {
        }
    }
}
