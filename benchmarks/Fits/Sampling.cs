namespace SyndromeMonitor.Fits;

/// <summary>How much to simulate, and from which seed.</summary>
/// <param name="Statistics">Multiplies the alarms or shots at each point.</param>
/// <param name="Seed">Fixes every record.</param>
internal sealed record Sampling(double Statistics = 1, ulong Seed = 1)
{
    public int Scale(int usualCount) => (int)Math.Ceiling(usualCount * Statistics);

    /// <summary>Simulates the points of a grid on all cores. Each has its own seed, so that they are independent.</summary>
    public TResult[] Run<TPoint, TResult>(IEnumerable<TPoint> grid, Func<TPoint, ulong, TResult> simulate)
    {
        TPoint[] points = [.. grid];
        var results = new TResult[points.Length];
        Parallel.For(0, points.Length, index => results[index] = simulate(points[index], (Seed << 16) + (ulong)index));
        return results;
    }
}
