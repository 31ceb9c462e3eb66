namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>All that one shard has counted so far at one point under one seed.</summary>
internal sealed record SweepRow(
    IReadOnlyList<string> Values, ulong Seed, Shard Shard, double SamplePeriod, long StorageTicks, SweepCounts Counts)
{
    public string Point => string.Join('\n', Values);
}

/// <summary>
/// The latest row of each point, seed and shard of one sweep. Rows are running totals, so one that is seen twice counts once,
/// and the memory needed does not grow with the shots.
/// </summary>
internal sealed class SweepResults(IReadOnlyList<string> keys, string settings)
{
    private readonly OrderedDictionary<(string Point, ulong Seed, int Shard), SweepRow> rows = [];
    private readonly Dictionary<ulong, int> shardCounts = [];

    public IReadOnlyList<string> Keys => keys;

    /// <summary>The keys that are not swept and differ from their defaults.</summary>
    public string Settings => settings;

    public IEnumerable<SweepRow> Rows => rows.Values;

    /// <summary>For each point, the sum over seeds and shards.</summary>
    public IReadOnlyList<SweepRow> Totals =>
        [.. Rows.GroupBy(row => row.Point)
            .Select(parts => parts.Aggregate((sum, row) => sum with { Counts = sum.Counts.Plus(row.Counts) }))];

    public SweepFormat Format { get; init; } = SweepFormat.Detecting;

    /// <summary>Whether these are meant to be one shard of many.</summary>
    public bool IsPart { get; init; }

    /// <summary>Shards that some of these rows imply, and that have none of their own.</summary>
    public IEnumerable<Shard> MissingShards => Rows.GroupBy(row => row.Seed).SelectMany(seed =>
        Enumerable.Range(1, shardCounts[seed.Key]).Except(seed.Select(row => row.Shard.Index))
            .Select(index => new Shard(index, shardCounts[seed.Key])));

    public SweepRow? Find(SweepRow like) =>
        rows.GetValueOrDefault((like.Point, like.Seed, like.Shard.Index)) is { } row && row.Shard == like.Shard ? row : null;

    public void Add(SweepRow row)
    {
        if (!shardCounts.TryAdd(row.Seed, row.Shard.Count) && shardCounts[row.Seed] != row.Shard.Count)
        {
            throw new InputException(
                $"Seed {row.Seed} is split into {shardCounts[row.Seed]} shards in one place "
                + $"and into {row.Shard.Count} in another, so the same shots would count twice. "
                + "Keep the number of shards, or use another --seed.");
        }

        if (!(Find(row)?.Counts[Counter.Shots] > row.Counts[Counter.Shots]))
        {
            rows[(row.Point, row.Seed, row.Shard.Index)] = row;
        }
    }

    /// <summary>Takes in the rows of a file, which must be of this same sweep.</summary>
    public void Add(SweepResults other, string source)
    {
        static string Listed(IEnumerable<string> items) => items.Any() ? string.Join(", ", items) : "nothing";
        static string Extra(string these, string those) =>
            Listed(these.Split("; ", StringSplitOptions.RemoveEmptyEntries).Except(those.Split("; ")));
        if (!other.Keys.SequenceEqual(Keys))
        {
            throw new InputException(
                $"{source} holds a sweep over {Listed(other.Keys)}, not over {Listed(Keys)}. A file holds one sweep.");
        }

        if (other.Format != Format)
        {
            throw new InputException(
                $"{source} holds a sweep of {other.Format.Subject}, not of {Format.Subject}. A file holds one sweep.");
        }

        if (other.Rows.Any() && other.Settings != Settings)
        {
            throw new InputException($"{source} holds a sweep with other settings: it sets {Extra(other.Settings, Settings)}, "
                + $"where this one sets {Extra(Settings, other.Settings)}. A file holds one sweep.");
        }

        foreach (var row in other.Rows)
        {
            Add(row);
        }
    }
}
