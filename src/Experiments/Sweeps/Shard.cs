using System.Globalization;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>
/// Part <paramref name="Index"/> of <paramref name="Count"/>, from 1. It takes every Count-th batch of each point.
/// </summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const int MostShards = 100_000;

    public static Shard Whole { get; } = new(1, 1);

    public static Shard? Parse(string text) =>
        text.Split(["/", " of "], StringSplitOptions.TrimEntries) is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
        && index >= 1 && index <= count && count <= MostShards ? new Shard(index, count) : null;

    /// <summary>How many of a point's first shots fall to this shard.</summary>
    public long ShareOf(long shots, long batchShots)
    {
        var (rounds, rest) = Math.DivRem(shots, batchShots * Count);
        return rounds * batchShots + Math.Clamp(rest - (Index - 1) * batchShots, 0, batchShots);
    }

    /// <summary>Not "1/4", which a spreadsheet takes for a date.</summary>
    public override string ToString() => FormattableString.Invariant($"{Index} of {Count}");
}
