using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>The yield, the corrections and the stabilizers' signals over the interval that ends at this time.</summary>
internal sealed record HistoryPoint(double Time, long Decoded, long Shots, long? Corrections, PairStatus[] Pairs)
{
    /// <summary>One point for both intervals. Correlations are weighted by their inverse variances.</summary>
    public HistoryPoint Merge(HistoryPoint later) => new(
        later.Time, Decoded + later.Decoded, Shots + later.Shots, Corrections + later.Corrections,
        [.. Pairs.Zip(later.Pairs, Merge)]);

    private static PairStatus Merge(PairStatus earlier, PairStatus later)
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

/// <summary>A whole run in a bounded number of points. When they are used up, neighbours are merged.</summary>
internal sealed class RunHistory
{
    public const int MaxPoints = 240;
    private List<HistoryPoint> points = [];
    private MonitorStatus? last;
    private double secondsPerPoint = 1;
    private double openedAt;

    public IReadOnlyList<HistoryPoint> Points => points;

    public void Add(MonitorStatus status)
    {
        var earlier = last ?? status;
        long decoded = status.Decoded - earlier.Decoded;
        long shots = decoded + status.Terminated - earlier.Terminated;
        bool measured = status.Evidence?.MeasuredAt != earlier.Evidence?.MeasuredAt;
        if (shots <= 0 && !measured)
        {
            // The corrections of a long shot count once it has ended.
            last = earlier;
            return;
        }

        last = status;
        var pairs = status.Evidence?.Measured ?? [];
        if (!measured)
        {
            pairs = [.. pairs.Select(pair => pair with { Correlation = null, Error = null })];
        }

        long? corrections = status.Corrections?.Total - earlier.Corrections?.Total;
        var point = new HistoryPoint(status.Time, decoded, shots, corrections, pairs);
        if (points.Count > 0 && status.Time - openedAt < secondsPerPoint)
        {
            points[^1] = points[^1].Merge(point);
            return;
        }

        if (points.Count == MaxPoints)
        {
            points = [.. points.Chunk(2).Select(two => two[0].Merge(two[1]))];
            secondsPerPoint *= 2;
        }

        points.Add(point);
        openedAt = status.Time;
    }
}
