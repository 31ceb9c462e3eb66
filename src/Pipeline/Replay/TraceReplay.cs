using SyndromeMonitor.Decoder;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>Runs the monitor on stored shots, with a decoder on each thread and the results in the order of the shots.</summary>
internal sealed class TraceReplay(TraceSource source, MonitorSettings settings, IDecoderSink sink)
{
    // About a millisecond of work, beside which taking a batch costs nothing.
    private const long BatchTicks = 1 << 19;
    private const long MaxBatchShots = 1024;
    private readonly EvidenceGate gate = new(settings, sink);
    private long ticksDone;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public CorrelatorFile? Correlators { get; init; }

    /// <summary>Told the fraction done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    public EvidenceState Evidence => gate.State;

    private long BatchShots =>
        Math.Max(1, Math.Min(BatchTicks / source.Ticks, MaxBatchShots) / source.ShotsPerRead) * source.ShotsPerRead;

    /// <summary>Gives the number of ticks read.</summary>
    public long Run(CancellationToken cancellation)
    {
        long batches = (source.Shots + BatchShots - 1) / BatchShots;
        int threads = settings.Input.RemembersShots ? 1 : (int)Math.Clamp(batches, 1, Math.Min(Threads, source.MaxReaders));
        if (threads == 1)
        {
            var decoder = new ShotDecoder(gate, settings);
            Play(new ShotFeeder(source, settings, decoder), Correlators?.Attach(decoder), 0, source.Shots, cancellation);
            return ticksDone;
        }

        var again = new Lazy<ShotFeeder>(() => new(source, settings, new ShotDecoder(gate, settings)));
        var order = new BatchOrder(new OrderedGate(gate, shot => again.Value.Play(shot)), batches, window: 8 * threads);
        Task StartThread() => Task.Factory.StartNew(
            () => Work(order, cancellation), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        Task[] others = [.. Enumerable.Range(1, threads - 1).Select(_ => StartThread())];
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
            var feeder = new ShotFeeder(source, settings, decoder);
            var rows = Correlators?.Attach(decoder);
            while (results.TryTake(out long batch))
            {
                Play(feeder, rows, batch * BatchShots, Math.Min(source.Shots, (batch + 1) * BatchShots), cancellation);
                results.Finish();
            }
        }
        catch (Exception error)
        {
            order.Fail(error);
        }
    }

    private void Play(ShotFeeder feeder, CorrelatorFile.RowWriter? rows, long shot, long end, CancellationToken cancellation)
    {
        rows?.Begin(shot);
        for (long first = 0, unreported = 0; shot < end;)
        {
            int ticks = feeder.PlayBlock(shot, first, out bool last);
            shot += last ? 1 : 0;
            first = last ? 0 : first + ticks;
            unreported += ticks;
            if (unreported >= BatchTicks || shot == end)
            {
                cancellation.ThrowIfCancellationRequested();
                long done = Interlocked.Add(ref ticksDone, unreported);
                Progress?.Report((double)done / source.Shots / source.Ticks);
                unreported = 0;
            }
        }

        rows?.End(end);
    }

    /// <summary>A reader of the source, and the decoder that it feeds.</summary>
    private sealed class ShotFeeder(TraceSource source, MonitorSettings settings, ShotDecoder decoder)
    {
        private readonly TraceReader reader = source.OpenReader();
        private readonly PhaseSplitter marker = new(settings, decoder);
        private readonly int tickBytes = source.TickBytes;

        /// <summary>Returns the ticks in the block.</summary>
        public int PlayBlock(long shot, long first, out bool last)
        {
            var block = reader.Read(shot, first);
            marker.Accept(block);
            last = block.Last;
            return block.Data.Length / tickBytes;
        }

        public void Play(long shot)
        {
            bool last = false;
            for (long first = 0; !last;)
            {
                first += PlayBlock(shot, first, out last);
            }
        }
    }
}
