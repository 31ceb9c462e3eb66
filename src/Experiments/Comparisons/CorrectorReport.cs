using SyndromeMonitor.Reports;
using static System.FormattableString;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>The tables and plots of `compare` for a correcting code.</summary>
internal static class CorrectorReport
{
    public const string Legend =
        "Delays are read off each curve at that rate as measured. The last two columns are of the detector as set for it.";

    public static TitledTable Delays(CorrectorComparison comparison)
    {
        var plan = comparison.Plan;
        return new(
            Invariant($"{plan.Code} at efficiency {plan.Efficiency}, at {plan.Rate:0.##e0} false corrections per τm"),
            ["Detector", "Error", "Delay / τm", "Times sooner", "Undone", "False / asked"],
            [.. comparison.Curves.Select(curve => Row(comparison, curve))]);
    }

    public static Report Create(IReadOnlyList<CorrectorComparison> comparisons)
    {
        var plan = comparisons[0].Plan;
        var report = new Report($"The detectors of {plan.Code} compared").Figure(
            comparisons.Select(Plot),
            "The mean time from an X error until it is undone, against the measured false corrections of the whole monitor. "
            + "The bars are 95% intervals. The tables compare the detectors at the dashed line.");
        foreach (var comparison in comparisons)
        {
            report.Table(Delays(comparison));
        }

        return report.Note(
            Invariant($"{Legend} Simulated with ticks of {plan.Tick} τm and seed {plan.Seed}. ± gives 95% intervals. ")
            + "False corrections are counted on error-free records; a command that takes one back does not count. "
            + "An error is undone once the corrections leave nothing of it, "
            + Invariant($"within {CorrectorMonteCarlo.LongestDelay} τm."));
    }

    private static Plot Plot(CorrectorComparison comparison) => ComparisonReport.Plot(
        comparison.Plan, comparison.Curves.Where(curve => curve.Kind == Syndrome.X).Select(curve => curve.Curve));

    private static string[] Row(CorrectorComparison comparison, CorrectorCurve curve) =>
    [
        curve.Curve.Name,
        $"{curve.Kind}",
        ComparisonReport.Text(curve.Curve.DelayAt(comparison.Plan.Rate)),
        curve == comparison.Published(curve.Kind) ? "1" : ComparisonReport.Text(comparison.Gain(curve)),
        Invariant($"{curve.AsSet.Undone}/{curve.AsSet.Errors}"),
        ComparisonReport.Text(curve.Curve.Points[^1].FalseAlarms.Times(1 / comparison.Plan.Rate)),
    ];
}
