using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>
/// The share of shots not yet terminated, by Kaplan and Meier's product: a decoded shot counts for as long as it lasted.
/// </summary>
internal sealed class SurvivalCurve
{
    private const int Bins = 2048;
    private readonly (long Terminated, long Decoded)[] ends = new (long, long)[Bins];
    private double binSeconds = 1e-12;

    public void Add(double seconds, bool terminated)
    {
        while (seconds >= Bins * binSeconds)
        {
            WidenBins();
        }

        ref var end = ref ends[(int)(seconds / binSeconds)];
        (terminated ? ref end.Terminated : ref end.Decoded)++;
    }

    /// <summary>The corners of the staircase, with Greenwood's interval.</summary>
    public IEnumerable<(double Seconds, Estimate Share)> Points()
    {
        long alive = ends.Sum(end => end.Terminated + end.Decoded);
        double share = 1;
        double variance = 0;
        Estimate Now() => Estimate.Normal(share, share * Math.Sqrt(variance)) is var near && share > 0
            ? near with { Low = Math.Max(0, near.Low), High = Math.Min(1, near.High) }
            : new Estimate(0, 0, 0);

        yield return (0, Now());
        foreach (var (bin, end) in ends.Index().Where(entry => entry.Item != default))
        {
            yield return ((bin + 0.5) * binSeconds, Now());
            share *= 1 - (double)end.Terminated / alive;
            variance += (double)end.Terminated / alive / (alive - end.Terminated);
            alive -= end.Terminated + end.Decoded;
            yield return ((bin + 0.5) * binSeconds, Now());
        }
    }

    private void WidenBins()
    {
        for (int bin = 0; bin < Bins / 2; bin++)
        {
            var even = ends[2 * bin];
            var odd = ends[2 * bin + 1];
            ends[bin] = (even.Terminated + odd.Terminated, even.Decoded + odd.Decoded);
        }

        ends.AsSpan(Bins / 2).Clear();
        binSeconds *= 2;
    }
}
