using System.Buffers.Binary;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>
/// Runs a plan's batches on many threads, and adds them up in the order of their shots. A point stops at the first batch that
/// reaches its limit, and batches begun beyond it are dropped, so the totals do not depend on the threads.
/// </summary>
internal static class SweepRunner
{
    private const int BatchesInFlightPerThread = 4;
    private static readonly TimeSpan FirstSave = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestUnsaved = TimeSpan.FromSeconds(60);

    /// <summary>Goes on from what the results hold, and adds to them. Returns on cancellation too, with everything saved.</summary>
    public static void Run(
        SweepPlan plan, SweepResults results, Action<IEnumerable<SweepRow>> save, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var runs = plan.Points.Select(point => new PointRun(plan, point, results, stop.Token)).ToList();
        runs.ForEach(run => results.Add(run.Row));
        var workers = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, plan.Threads).ConcurrentScheduler;
        var inFlight = new Queue<(PointRun PointRun, Task<SweepCounts> Batch)>();
        var clock = Stopwatch.StartNew();
        var nextSave = FirstSave;

        // The point that has had the fewest batches goes next, so a time limit is shared fairly, also over several runs.
        var waiting = new PriorityQueue<PointRun, (long, int)>(
            runs.Index().Select(run => (run.Item, (run.Item.BatchesBegun, run.Index))));
        try
        {
            while (true)
            {
                while (inFlight.Count < BatchesInFlightPerThread * plan.Threads && waiting.TryDequeue(out var run, out var turn))
                {
                    if (run.WantsBatch)
                    {
                        inFlight.Enqueue((run, run.Begin(workers)));
                        waiting.Enqueue(run, (run.BatchesBegun, turn.Item2));
                    }
                }

                if (!inFlight.TryDequeue(out var oldest) || !Await(oldest.Batch, plan.Time - clock.Elapsed, cancellation))
                {
                    return;
                }

                oldest.PointRun.Add(oldest.Batch);
                progress?.Report(Math.Max(runs.Average(run => run.Fraction), clock.Elapsed / plan.Time ?? 0));
                if (clock.Elapsed >= nextSave)
                {
                    Save();
                    nextSave = clock.Elapsed
                        + TimeSpan.FromTicks(Math.Clamp(clock.Elapsed.Ticks / 10, FirstSave.Ticks, LongestUnsaved.Ticks));
                }
            }
        }
        finally
        {
            stop.Cancel();
            Save();
            runs.ForEach(run => run.Dispose());
        }

        void Save()
        {
            var changed = runs.Where(run => run.Unsaved).ToList();
            changed.ForEach(run => results.Add(run.Row));
            changed.ForEach(run => run.Unsaved = false);
            save(changed.Select(run => run.Row));
        }
    }

    private static bool Await(Task batch, TimeSpan? left, CancellationToken cancellation)
    {
        var waited = batch.WaitAsync(left < TimeSpan.Zero ? TimeSpan.Zero : left ?? Timeout.InfiniteTimeSpan, cancellation);
        waited.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        return batch.IsCompleted && !cancellation.IsCancellationRequested && !(left < TimeSpan.Zero);
    }

    /// <summary>The progress of one point.</summary>
    private sealed class PointRun : IDisposable
    {
        private readonly SweepPlan plan;
        private readonly SweepPoint point;
        private readonly CancellationTokenSource finished;
        private readonly ulong seed;
        private readonly long shotLimit, eventLimit;
        private long shotsBegun;

        public PointRun(SweepPlan plan, SweepPoint point, SweepResults earlier, CancellationToken stop)
        {
            this.plan = plan;
            this.point = point;
            finished = CancellationTokenSource.CreateLinkedTokenSource(stop);
            var empty = new SweepRow(point.Values, plan.Seed, plan.Shard, point.Monitor.Input.SamplePeriod,
                point.StorageTicks, new());
            Row = earlier.Find(empty) ?? empty;
            shotsBegun = Row.Counts[Counter.Shots];
            shotLimit = plan.Shots is { } shots ? plan.Shard.ShareOf(shots, point.BatchShots) : long.MaxValue;
            eventLimit = plan.Events is { } events ? (events + plan.Shard.Count - 1) / plan.Shard.Count : long.MaxValue;

            // From its values, so that points are independent, and unchanged by what else the grid holds.
            seed = plan.Seed ^ BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(empty.Point)));
        }

        public SweepRow Row { get; private set; }

        public bool Unsaved { get; set; }

        public long BatchesBegun => shotsBegun / point.BatchShots;

        public bool WantsBatch => shotsBegun < shotLimit && !HasEnoughEvents;

        public double Fraction => shotLimit == 0 ? 1
            : Math.Min(1, Math.Max((double)Row.Counts[Counter.Shots] / shotLimit, (double)Row.Counts.Of(plan.Counted) / eventLimit));

        private bool HasEnoughEvents => Row.Counts.Of(plan.Counted) >= eventLimit;

        public Task<SweepCounts> Begin(TaskScheduler workers)
        {
            var (round, from) = Math.DivRem(shotsBegun, point.BatchShots);
            long count = Math.Min(point.BatchShots - from, shotLimit - shotsBegun);
            long first = (round * plan.Shard.Count + plan.Shard.Index - 1) * point.BatchShots;
            shotsBegun += count;
            var token = finished.Token;
            return Task.Factory.StartNew(() => point.Run(new Batch(seed, first, from, from + count), token), token,
                default, workers);
        }

        public void Add(Task<SweepCounts> batch)
        {
            if (!HasEnoughEvents)
            {
                Row = Row with { Counts = Row.Counts.Plus(batch.GetAwaiter().GetResult()) };
                Unsaved = true;
            }

            if (HasEnoughEvents)
            {
                finished.Cancel();
            }
        }

        public void Dispose() => finished.Dispose();
    }
}
