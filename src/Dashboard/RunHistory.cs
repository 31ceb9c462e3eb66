using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>The yield and the pairs' correlations over the time that ends here.</summary>
internal sealed record HistoryPoint(double Time, long Decoded, long Shots, PairStatus[] Pairs)
{
    /// <summary>One point for the times of both.</summary>
    public HistoryPoint Join(HistoryPoint later) => new(
        later.Time, Decoded + later.Decoded, Shots + later.Shots, [.. Pairs.Zip(later.Pairs, Join)]);

    private static PairStatus Join(PairStatus earlier, PairStatus later)
    {
        if (earlier is not { Correlation: { } one, Error: > 0 and { } oneError })
        {
            return later;
        }

        if (later is not { Correlation: { } other, Error: > 0 and { } otherError })
        {
            return earlier;
        }

        double oneWeight = 1 / (oneError * oneError);
        double otherWeight = 1 / (otherError * otherError);
        double weight = oneWeight + otherWeight;
        return later with { Correlation = ((one * oneWeight) + (other * otherWeight)) / weight, Error = 1 / Math.Sqrt(weight) };
    }
}

/// <summary>A whole run in a bounded number of points, so that drift shows. When they are used up, neighbours are joined.</summary>
internal sealed class RunHistory
{
    public const int MostPoints = 240;
    private List<HistoryPoint> points = [];
    private MonitorStatus? last;
    private double secondsInAPoint = 1;
    private double openedAt;

    public IReadOnlyList<HistoryPoint> Points => points;

    public void Add(MonitorStatus status)
    {
        var earlier = last ?? status;
        last = status;
        long decoded = status.Decoded - earlier.Decoded;
        long shots = decoded + status.Terminated - earlier.Terminated;
        bool measured = status.Evidence?.MeasuredAt != earlier.Evidence?.MeasuredAt;
        if (shots <= 0 && !measured)
        {
            return;
        }

        var pairs = status.Evidence?.Pairs ?? [];
        var point = new HistoryPoint(
            status.Time, decoded, shots, measured ? pairs : [.. pairs.Select(pair => pair with { Correlation = null, Error = null })]);
        if (points.Count > 0 && status.Time - openedAt < secondsInAPoint)
        {
            points[^1] = points[^1].Join(point);
            return;
        }

        if (points.Count == MostPoints)
        {
            points = [.. points.Chunk(2).Select(two => two[0].Join(two[1]))];
            secondsInAPoint *= 2;
        }

        points.Add(point);
        openedAt = status.Time;
    }
}
