using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design;

/// <summary>The weighted fates of the trials of one net error. Several such tallies together give probabilities.</summary>
internal sealed class FateTally
{
    private static readonly Fate[] Fates = Enum.GetValues<Fate>();
    private readonly double[] sums = new double[Fates.Length];
    private readonly double[] squares = new double[Fates.Length];

    public int Trials { get; private set; }

    public int Alarms { get; private set; }

    public void Add(Fate fate, double weight)
    {
        Trials++;
        Alarms += fate == Fate.Alarm ? 1 : 0;
        sums[(int)fate] += weight;
        squares[(int)fate] += weight * weight;
    }

    /// <summary>The probability of these fates, and its variance.</summary>
    public static (double Value, double Variance) Probability(IReadOnlyList<FateTally> tallies, Fate[] fates) =>
        Total(tallies, fate => fates.Contains(fate) ? 1 : 0);

    /// <summary>The share of some fates among more of them. Nothing is measured if none of the former was seen.</summary>
    public static Estimate Share(IReadOnlyList<FateTally> tallies, Fate[] part, Fate[] whole)
    {
        double all = Probability(tallies, whole).Value;
        double share = Probability(tallies, part).Value / all;
        if (!(share > 0))
        {
            return Estimate.None;
        }

        // The delta method, on a log scale so that a rough value keeps a positive lower limit.
        double Residual(Fate fate) => (part.Contains(fate) ? 1 : 0) - (whole.Contains(fate) ? share : 0);
        double factor = Math.Exp(Estimate.Z * Math.Sqrt(Total(tallies, Residual).Variance) / (all * share));
        return new Estimate(share, share / factor, Math.Min(1, share * factor));
    }

    private static (double Value, double Variance) Total(IReadOnlyList<FateTally> tallies, Func<Fate, double> score)
    {
        double value = 0;
        double variance = 0;
        foreach (var tally in tallies.Where(tally => tally.Trials > 1))
        {
            double mean = Fates.Sum(fate => score(fate) * tally.sums[(int)fate]) / tally.Trials;
            double meanSquare = Fates.Sum(fate => score(fate) * score(fate) * tally.squares[(int)fate]) / tally.Trials;
            value += mean;
            variance += Math.Max(0, meanSquare - (mean * mean)) / (tally.Trials - 1);
        }

        return (value, variance);
    }
}
