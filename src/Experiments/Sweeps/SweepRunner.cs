using System.Diagnostics;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>
/// Runs a plan's batches on many threads, and adds them up in the order of their shots. A point stops at the first batch that
/// reaches its limit, and batches begun beyond it are dropped, so the totals do not depend on the threads.
/// </summary>
internal static class SweepRunner
{
    private const int BatchesInFlightPerThread = 4;
    private static readonly TimeSpan MinSaveInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxSaveInterval = TimeSpan.FromSeconds(60);

    /// <summary>Adds to what the results hold. Returns on cancellation too, with everything saved.</summary>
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
        var nextSave = MinSaveInterval;

        // The point that has had the fewest batches goes next, so a time limit is shared fairly, also over several runs.
        var waiting = new PriorityQueue<PointRun, (long Batches, int Index)>(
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
                        waiting.Enqueue(run, (run.BatchesBegun, turn.Index));
                    }
                }

                if (!inFlight.TryDequeue(out var oldest) || !TryAwait(oldest.Batch, plan.Time - clock.Elapsed, cancellation))
                {
                    return;
                }

                oldest.PointRun.Add(oldest.Batch);
                progress?.Report(Math.Max(runs.Average(run => run.Fraction), clock.Elapsed / plan.Time ?? 0));
                if (clock.Elapsed >= nextSave)
                {
                    Save();
                    nextSave = clock.Elapsed + SaveInterval(clock.Elapsed);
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

    private static TimeSpan SaveInterval(TimeSpan elapsed) =>
        TimeSpan.FromTicks(Math.Clamp(elapsed.Ticks / 10, MinSaveInterval.Ticks, MaxSaveInterval.Ticks));

    private static bool TryAwait(Task batch, TimeSpan? left, CancellationToken cancellation)
    {
        var waited = batch.WaitAsync(left < TimeSpan.Zero ? TimeSpan.Zero : left ?? Timeout.InfiniteTimeSpan, cancellation);
        waited.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        return batch.IsCompleted && !cancellation.IsCancellationRequested && !(left < TimeSpan.Zero);
    }
}
