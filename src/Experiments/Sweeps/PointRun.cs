using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>The progress of one point.</summary>
internal sealed class PointRun : IDisposable
{
    private readonly SweepPlan plan;
    private readonly SweepPoint point;
    private readonly CancellationTokenSource finished;
    private readonly ulong seed;
    private readonly long shotLimit;
    private readonly long eventLimit;
    private long shotsBegun;

    public PointRun(SweepPlan plan, SweepPoint point, SweepResults earlier, CancellationToken stop)
    {
        this.plan = plan;
        this.point = point;
        finished = CancellationTokenSource.CreateLinkedTokenSource(stop);
        double samplePeriod = point.Monitor.Input.SamplePeriod;
        var empty = new SweepRow(point.Values, plan.Seed, plan.Shard, samplePeriod, point.StorageTicks, new());
        Row = earlier.Find(empty) ?? empty;
        shotsBegun = Row.Counts[Counter.Shots];
        shotLimit = (point.Shots ?? plan.Shots) is { } shots ? plan.Shard.ShareOf(shots, point.BatchShots) : long.MaxValue;
        eventLimit = plan.Events is { } events ? (events + plan.Shard.Count - 1) / plan.Shard.Count : long.MaxValue;

        // A seed from its values makes the point independent of what else the grid holds.
        seed = plan.Seed ^ BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(empty.Point)));
    }

    public SweepRow Row { get; private set; }

    public bool Unsaved { get; set; }

    public long BatchesBegun => shotsBegun / point.BatchShots;

    public bool WantsBatch => shotsBegun < shotLimit && !HasEnoughEvents;

    /// <summary>The progress toward the nearer limit, from 0 to 1.</summary>
    public double Fraction => Math.Min(1, Math.Max(ShotFraction, (double)Events / eventLimit));

    private double ShotFraction => shotLimit == 0 ? 1 : (double)Row.Counts[Counter.Shots] / shotLimit;

    private long Events => plan.Format.Count(plan.Counted, Row.Counts);

    private bool HasEnoughEvents => Events >= eventLimit;

    public Task<SweepCounts> Begin(TaskScheduler workers)
    {
        var (round, from) = Math.DivRem(shotsBegun, point.BatchShots);
        long count = Math.Min(point.BatchShots - from, shotLimit - shotsBegun);
        long first = (round * plan.Shard.Count + plan.Shard.Index - 1) * point.BatchShots;
        shotsBegun += count;
        var token = finished.Token;
        return Task.Factory.StartNew(() => point.Run(new Batch(seed, first, from, from + count), token), token, default, workers);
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
