using SyndromeMonitor.Acquisition.Traces;
using SyndromeMonitor.Decoder;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>Runs the monitor on stored shots, with a decoder on each thread and the results in the order of the shots.</summary>
internal sealed class TraceReplay(TraceSource source, MonitorSettings settings, IDecoderSink sink)
{
    // About a millisecond of work, beside which taking a batch costs nothing.
    private const long BatchTicks = 1 << 19;
    private const long MostBatchShots = 1024;
    private readonly EvidenceGate gate = new(settings, sink);
    private long ticksDone;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public CorrelatorFile? Correlators { get; init; }

    /// <summary>Told the fraction done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    public EvidenceState Evidence => gate.State;

    private long BatchShots =>
        Math.Max(1, Math.Min(BatchTicks / source.Ticks, MostBatchShots) / source.ShotsPerRead) * source.ShotsPerRead;

    /// <summary>Gives the number of ticks read.</summary>
    public long Run(CancellationToken cancellation)
    {
        long batches = (source.Shots + BatchShots - 1) / BatchShots;
        int threads = settings.Input.RemembersShots ? 1 : (int)Math.Clamp(batches, 1, Math.Min(Threads, source.MaxReaders));
        var order = new BatchOrder(gate, batches, window: 8 * threads);
        var others = Enumerable.Range(1, threads - 1).Select(_ => Task.Factory.StartNew(
            () => Work(order, cancellation), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))
                .ToArray();
        Work(order, cancellation);
        Task.WaitAll(others, CancellationToken.None);
        order.ThrowIfFailed();
        return ticksDone;
    }

    private void Work(BatchOrder order, CancellationToken cancellation)
    {
        try
        {
            var results = new BatchOrder.Results(order);
            var decoder = new ShotDecoder(results, settings);
            var marker = new ShotMarker(settings, decoder);
            var reader = source.OpenReader();
            var tracer = Correlators?.Attach(decoder);
            while (results.TryTake(out long batch))
            {
                long start = batch * BatchShots, end = Math.Min(source.Shots, start + BatchShots);
                tracer?.Begin(start);
                Play(reader, start, end, marker, cancellation);
                tracer?.End(end);
                results.Finish();
            }
        }
        catch (Exception error)
        {
            order.Fail(error);
        }
    }

    private void Play(TraceReader reader, long shot, long end, ShotMarker marker, CancellationToken cancellation)
    {
        int tickBytes = source.TickBytes;
        for (long first = 0, unreported = 0; shot < end;)
        {
            var block = reader.Read(shot, first);
            marker.Accept(block);
            int ticks = block.Data.Length / tickBytes;
            (shot, first) = block.Last ? (shot + 1, 0) : (shot, first + ticks);
            unreported += ticks;
            if (unreported >= BatchTicks || shot == end)
            {
                cancellation.ThrowIfCancellationRequested();
                long done = Interlocked.Add(ref ticksDone, unreported);
                Progress?.Report((double)done / source.Shots / source.Ticks);
                unreported = 0;
            }
        }
    }
}
