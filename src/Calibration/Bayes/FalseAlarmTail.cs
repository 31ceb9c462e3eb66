using System.Runtime.Intrinsics;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration.Bayes;

/// <summary>
/// Fits the law of the Bayesian detector's false alarms: how often its odds of an error reach a height H on error-free steps.
/// A recording holds too few false alarms to count, but many lower excursions, whose peaks follow the same power law.
/// </summary>
internal sealed class FalseAlarmTail(BayesDesign design)
{
    // An excursion begins when the odds rise above the first level, and ends when they fall below the second.
    private const double CountedFrom = 300;
    private const double EndsAt = 30;

    // One that gets this high may be an error that was left in the recording. It counts as at least this high.
    private const double CensoredAt = 3e4;

    // The odds need this long after a start to reach their steady level.
    private const double SettlingInTauM = 10;
    private const int LeastExcursions = 30;

    // The exponent is taken as 1 ± 0.1 before the data, which weighs as much as this many peaks.
    private const double PriorPeaks = 100;

    private readonly Likelihoods evidence = Likelihoods.Create(design, VectorWidth.Auto);
    private readonly SubspaceFilter filter = new(design);
    private readonly Vector128<float>[] weights = new Vector128<float>[Signals.MaxChunk];
    private long quietSteps;
    private long stepsToSettle = SettlingSteps(design);

    // Of the excursion under way. It is 0 between two.
    private double peak;

    // Of those that are over. A censored one has no peak.
    private int excursions;
    private int peaks;
    private double logHeights;

    /// <summary>False alarms per second are Rate / H^Exponent. Null if the recording is too short to tell.</summary>
    public (double Rate, double Exponent)? Law
    {
        get
        {
            if (excursions < LeastExcursions || quietSteps == 0)
            {
                return null;
            }

            // Hill's estimator, with the prior.
            double exponent = Math.Clamp((peaks + PriorPeaks) / (logHeights + PriorPeaks), 0.2, 3);
            return (excursions / (quietSteps * design.StepPeriod) * Math.Pow(CountedFrom, exponent), exponent);
        }
    }

    public void Add(Signals steps)
    {
        int taken = 0;
        bool censored = filter.Advance(evidence.MapsOf(steps, readout: false), ref taken, (float)CensoredAt, weights);
        foreach (var weight in weights.AsSpan(0, taken))
        {
            double odds = (weight[1] + weight[2] + weight[3]) / weight[0];
            if (peak > 0 && odds < EndsAt)
            {
                EndExcursion(peakWasSeen: true);
            }
            else if (peak > 0 || (--stepsToSettle < 0 && odds > CountedFrom))
            {
                peak = Math.Max(peak, odds);
            }
            else if (stepsToSettle < 0)
            {
                quietSteps++;
            }
        }

        if (censored)
        {
            EndExcursion(peakWasSeen: false);
            evidence.Reset();
            filter.Reset();
            stepsToSettle = SettlingSteps(design);
        }
    }

    private static long SettlingSteps(BayesDesign design) =>
        (long)(SettlingInTauM * design.Measurement.TauM.Mean / design.StepPeriod);

    private void EndExcursion(bool peakWasSeen)
    {
        if (peak > 0)
        {
            excursions++;
            peaks += peakWasSeen ? 1 : 0;
            logHeights += Math.Log(Math.Min(peak, CensoredAt) / CountedFrom);
            peak = 0;
        }
    }
}
