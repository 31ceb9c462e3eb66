using System.Runtime.Intrinsics;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration.Bayes;

/// <summary>
/// Measures how often the Bayesian detector's ratio reaches a height H on error-free steps. A recording holds too few real false
/// alarms to count, but many lower excursions, and their peaks follow the same power law.
/// </summary>
internal sealed class RatioTail(BayesDesign design)
{
    // Excursions count from the first level, and end at the second. One that reaches the third may be an error that was left in
    // the recording: it counts as at least that high.
    private const double CountedFrom = 300;
    private const double EndsAt = 30;
    private const double HighestKnown = 3e4;

    // The ratio needs this long after a start to reach its everyday level.
    private const double SettlingInTauM = 10;
    private const int LeastExcursions = 30;

    // The exponent is taken as 1 ± 0.1 before the data, which weighs as much as this many peaks.
    private const double PriorPeaks = 100;
    private readonly Evidence evidence = Evidence.Create(design, VectorWidth.Auto);
    private readonly SubspaceFilter filter = new(design);
    private readonly Vector128<float>[] weights = new Vector128<float>[Signals.MaxChunk];
    private long quietSteps;
    private long stepsToSettle = SettlingSteps(design);
    private int excursions, peaks;
    private double peak, logHeights;

    /// <summary>False alarms per second are Rate / H^Exponent. Null if the recording is too short to tell.</summary>
    public (double Rate, double Exponent)? Law
    {
        get
        {
            double exponent = Math.Clamp((peaks + PriorPeaks) / (logHeights + PriorPeaks), 0.2, 3);
            return excursions < LeastExcursions || quietSteps == 0
                ? null
                : (excursions / (quietSteps * design.StepPeriod) * Math.Pow(CountedFrom, exponent), exponent);
        }
    }

    public void Add(Signals steps)
    {
        int taken = 0;
        bool lost = filter.Advance(evidence.Weigh(steps, readout: false), ref taken, (float)HighestKnown, weights);
        foreach (var weight in weights.AsSpan(0, taken))
        {
            double ratio = (weight[1] + weight[2] + weight[3]) / weight[0];
            if (peak > 0 && ratio < EndsAt)
            {
                EndExcursion(peakWasSeen: true);
            }
            else if (peak > 0 || (--stepsToSettle < 0 && ratio > CountedFrom))
            {
                peak = Math.Max(peak, ratio);
            }
            else if (stepsToSettle < 0)
            {
                quietSteps++;
            }
        }

        if (lost)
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
            logHeights += Math.Log(Math.Min(peak, HighestKnown) / CountedFrom);
            peak = 0;
        }
    }
}
