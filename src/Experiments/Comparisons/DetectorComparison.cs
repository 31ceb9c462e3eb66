using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>The detectors side by side on one rig that they know exactly.</summary>
/// <param name="Plan">The rig.</param>
/// <param name="Curves">The exponential kernel with Θ = 1 first, and the Bayesian detector last.</param>
/// <param name="CorrelatorLogical">γL/Γd² of the first, in τm, where Γd is each qubit's depolarising rate.</param>
/// <param name="BayesLogical">The same of the last, at the same false-alarm rate and so at the same termination rate.</param>
internal sealed record DetectorComparison(
    ComparisonPlan Plan, IReadOnlyList<TradeOff> Curves, Estimate CorrelatorLogical, Estimate BayesLogical)
{
    private static readonly double[] RateFactors = [64, 16, 4, 1, 0.25];

    private static readonly (string Name, DetectorSettings Settings)[] Detectors =
    [
        ("Exponential, Θ = 1", new()),
        ("Exponential, Θ = 1.43", new() { Theta = 1.43 }),
        ("Rectangular, Θ = 1", new() { Kernel = CorrelatorKernel.Rectangular }),
        ("Bayesian", new() { Kind = DetectorKind.Bayes }),
    ];

    /// <summary>How many times sooner than the first curve this one answers, at the plan's rate.</summary>
    public Estimate Gain(TradeOff curve) => TradeOff.Ratio(Curves[0].DelayAt(Plan.Rate), curve.DelayAt(Plan.Rate));

    public static DetectorComparison Measure(ComparisonPlan plan)
    {
        var monitors = from detector in Detectors from factor in RateFactors select plan.Monitor(detector.Settings, factor);
        var points = plan.Measure(plan.MonteCarlo, [.. monitors]).Chunk(RateFactors.Length);
        TradeOff[] curves = [.. Detectors.Zip(points, (detector, own) => new TradeOff(detector.Name, own))];

        // A logical error is two errors whose syndromes cancel, and whose product acts on the logical qubit.
        (PauliError, PauliError)[] pairs =
        [
            .. from first in PauliError.All
               from second in PauliError.All
               where BaconShor.Map(first.Operator * second.Operator) is { Subspace: Syndrome.None, Logical: not Syndrome.None }
               select (first, second),
        ];
        MonitorSettings[] firstAndLast = [SetForTrueRate(plan, curves[0]), SetForTrueRate(plan, curves[^1])];
        var blind = plan.MonteCarlo.BlindTimes(firstAndLast, pairs, 4 * plan.Shots);

        // Each Pauli error has the rate Γd/3.
        double pairRate = pairs.Length / 9.0;
        return new DetectorComparison(plan, curves, blind[0].Times(pairRate), blind[1].Times(pairRate));
    }

    // A detector gives the rate that it is set for only roughly, so the setting is read off its measured curve.
    private static MonitorSettings SetForTrueRate(ComparisonPlan plan, TradeOff curve)
    {
        double logSetting =
            curve.At(plan.Rate, point => Estimate.Normal(Math.Log(point.Settings.Detector.FalseAlarmRate!.Value), 0)).Value;
        double rateFactor = double.IsFinite(logSetting) ? Math.Exp(logSetting) / plan.Rate : 1;
        return plan.Monitor(curve.Points[0].Settings.Detector, rateFactor);
    }
}
