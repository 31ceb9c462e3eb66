using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design;

/// <summary>The weighted outcomes of the trials of one net error. Several such tallies together give probabilities.</summary>
internal sealed class OutcomeTally
{
    private static readonly Outcome[] Outcomes = Enum.GetValues<Outcome>();
    private readonly double[] sums = new double[Outcomes.Length];
    private readonly double[] squares = new double[Outcomes.Length];

    public int Trials { get; private set; }

    public int Alarms { get; private set; }

    public void Add(Outcome outcome, double weight)
    {
        Trials++;
        Alarms += outcome == Outcome.Alarm ? 1 : 0;
        sums[(int)outcome] += weight;
        squares[(int)outcome] += weight * weight;
    }

    /// <summary>The probability of these outcomes, and its variance.</summary>
    public static (double Value, double Variance) Probability(IReadOnlyList<OutcomeTally> tallies, Outcome[] outcomes) =>
        Total(tallies, outcome => outcomes.Contains(outcome) ? 1 : 0);

    /// <summary>The share of some outcomes among more of them. Nothing is measured if none of the former was seen.</summary>
    public static Estimate Share(IReadOnlyList<OutcomeTally> tallies, Outcome[] part, Outcome[] whole)
    {
        double all = Probability(tallies, whole).Value;
        double share = Probability(tallies, part).Value / all;
        if (!(share > 0))
        {
            return Estimate.None;
        }

        // The delta method, on a log scale so that a rough value keeps a positive lower limit.
        double Residual(Outcome outcome) => (part.Contains(outcome) ? 1 : 0) - (whole.Contains(outcome) ? share : 0);
        double factor = Math.Exp(Estimate.Z * Math.Sqrt(Total(tallies, Residual).Variance) / (all * share));
        return new Estimate(share, share / factor, Math.Min(1, share * factor));
    }

    private static (double Value, double Variance) Total(IReadOnlyList<OutcomeTally> tallies, Func<Outcome, double> score)
    {
        double value = 0;
        double variance = 0;
        foreach (var tally in tallies.Where(tally => tally.Trials > 1))
        {
            double mean = Outcomes.Sum(each => score(each) * tally.sums[(int)each]) / tally.Trials;
            double meanSquare = Outcomes.Sum(each => score(each) * score(each) * tally.squares[(int)each]) / tally.Trials;
            value += mean;
            variance += Math.Max(0, meanSquare - (mean * mean)) / (tally.Trials - 1);
        }

        return (value, variance);
    }
}
