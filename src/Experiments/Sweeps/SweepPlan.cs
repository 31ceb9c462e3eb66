namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>What to simulate, and until when. A point is finished by whichever limit it meets first.</summary>
/// <param name="Keys">The swept keys.</param>
/// <param name="Settings">The other keys that differ from their defaults, as text.</param>
/// <param name="Points">The grid.</param>
internal sealed record SweepPlan(IReadOnlyList<string> Keys, string Settings, IReadOnlyList<SweepPoint> Points)
{
    /// <summary>The same for all points.</summary>
    public SweepFormat Format => SweepFormat.Of(Points[0].Monitor.Code);

    public ulong Seed { get; init; }

    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>At each point, of all shards together.</summary>
    public long? Shots { get; init; }

    /// <summary>The counted events at each point, of all shards together.</summary>
    public long? Events { get; init; }

    public SweepEvent Counted { get; init; }

    /// <summary>Of this run as a whole.</summary>
    public TimeSpan? Time { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;
}
