using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>One detector's curve for one kind of error, and its counts where it was set for the plan's rate.</summary>
internal sealed record CorrectorCurve(Syndrome Kind, TradeOff Curve, SingleErrorScore AsSet);

/// <summary>A correcting code's two detectors side by side, on a rig that they know exactly.</summary>
/// <param name="Plan">The rig.</param>
/// <param name="Curves">For each kind of error, the published detector and then the tracker.</param>
internal sealed record CorrectorComparison(ComparisonPlan Plan, IReadOnlyList<CorrectorCurve> Curves)
{
    private static readonly double[] RateFactors = [16, 4, 1];

    /// <summary>How many times sooner than the published detector it undoes its errors, at the plan's rate as measured.</summary>
    public Estimate Gain(CorrectorCurve curve) =>
        TradeOff.Ratio(Published(curve.Kind).Curve.DelayAt(Plan.Rate), curve.Curve.DelayAt(Plan.Rate));

    public CorrectorCurve Published(Syndrome kind) => Curves.First(curve => curve.Kind == kind);

    public static CorrectorComparison Measure(ComparisonPlan plan)
    {
        MonitorSettings[] monitors =
        [
            .. from kind in new[] { DetectorKind.Correlator, DetectorKind.Bayes }
               from factor in RateFactors
               select plan.Monitor(new() { Kind = kind }, factor),
        ];
        string[] names = [plan.Code.HasReadout ? "Triple correlator" : "Thresholds", "Bayesian"];
        var monteCarlo = new CorrectorMonteCarlo(plan, monitors);
        var rates = monteCarlo.FalseCorrections();
        List<CorrectorCurve> curves = [];
        foreach (var errors in SingleErrors.Of(plan.Code).GroupBy(error => error.Kind))
        {
            var scores = monteCarlo.Undo([.. errors], plan.Shots);
            var points = scores.Select((score, at) => new TradeOffPoint(monitors[at], rates[at], score.Delay));
            foreach (var (name, own, counts) in names.Zip(points.Chunk(RateFactors.Length), scores.Chunk(RateFactors.Length)))
            {
                curves.Add(new CorrectorCurve(errors.Key, new TradeOff(name, own), counts[^1]));
            }
        }

        return new CorrectorComparison(plan, curves);
    }
}
