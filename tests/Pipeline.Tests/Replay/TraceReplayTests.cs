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
}
