using System.Globalization;
using SyndromeMonitor.Reports;
using static System.FormattableString;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>The tables and plots of `compare`.</summary>
internal static class ComparisonReport
{
    private static readonly string[] RobustnessHeaders =
    [
        "What is wrong", "Correlator: alarms", "Correlator: delay", "Bayesian: alarms", "Bayesian: delay",
        "Times sooner at equal alarms",
    ];

    public static TitledTable Delays(DetectorComparison comparison) => new(
        Invariant($"Efficiency {comparison.Plan.Efficiency}, at {comparison.Plan.Rate:0.##e0} false alarms per τm"),
        ["Detector", "Delay / τm", "Times sooner", "Logical errors / Γd²τm", "Times fewer"],
        [.. comparison.Curves.Select(curve => DelayRow(comparison, curve))]);

    public static TitledTable WrongAssumptions(ComparisonPlan plan, IEnumerable<RobustnessRow> rows) => new(
        Invariant($"Wrong assumptions at efficiency {plan.Efficiency}; false alarms over those asked for, and delays in τm"),
        RobustnessHeaders,
        [
            .. rows.Select(row => new[]
            {
                row.Case, Text(row.Correlator.FalseAlarms.Times(1 / plan.Rate)), Text(row.Correlator.Delay),
                Text(row.Bayes.FalseAlarms.Times(1 / plan.Rate)), Text(row.Bayes.Delay), Text(row.Gain),
            }),
        ]);

    public static Plot Plot(ComparisonPlan plan, IEnumerable<TradeOff> curves)
    {
        string mistakes = plan.Code.Corrects ? "False corrections" : "False alarms";
        var plot = new Plot(new PlotAxis(mistakes + " per τ_{m}", Log: true), new PlotAxis("Mean delay / τ_{m}", Min: 0))
        {
            Title = Invariant($"Efficiency {plan.Efficiency}"),
            Width = 440,
        };
        foreach (var curve in curves)
        {
            // The bars carry the uncertainty of both the delay and the rate.
            var rates = curve.Points.Select(point => point.FalseAlarms.Value).Where(rate => rate > 0).Order();
            plot.Points(curve.Name, rates.Select(rate => (rate, curve.DelayAt(rate))), joined: true);
        }

        return plot.Marker(plan.Rate);
    }

    public static Report Create(IReadOnlyList<DetectorComparison> comparisons, IEnumerable<TitledTable> tables)
    {
        var plan = comparisons[0].Plan;
        var report = new Report("The detectors compared").Figure(
            comparisons.Select(comparison => Plot(comparison.Plan, comparison.Curves)),
            "The mean time from an X, a Y or a Z error to its alarm, against the measured false alarms of the whole monitor. "
            + "The bars are 95% intervals, and include the uncertainty of the rate. "
            + "The tables compare the detectors at the dashed line.");
        foreach (var table in tables)
        {
            report.Table(table);
        }

        return report.Note(
            Invariant($"Simulated with ticks of {plan.Tick} τm and seed {plan.Seed}. ± gives 95% intervals. ")
            + "False alarms are counted on error-free records, starting afresh after each. Each error comes 100 τm into a shot. "
            + "Logical errors are those of depolarising noise at a small rate Γd a qubit: pairs of errors that cancel are placed "
            + "at all gaps, and those that raise no alarm are counted. "
            + "With equal false alarms, the termination rates are equal too.");
    }

    // The first curve is the reference. Logical errors are measured for it and for the last only.
    private static string[] DelayRow(DetectorComparison comparison, TradeOff curve)
    {
        string delay = Text(curve.DelayAt(comparison.Plan.Rate));
        if (curve == comparison.Curves[0])
        {
            return [curve.Name, delay, "1", Text(comparison.CorrelatorLogical), "1"];
        }

        string sooner = Text(comparison.Gain(curve));
        string fewer = Text(TradeOff.Ratio(comparison.CorrelatorLogical, comparison.BayesLogical));
        return curve == comparison.Curves[^1]
            ? [curve.Name, delay, sooner, Text(comparison.BayesLogical), fewer]
            : [curve.Name, delay, sooner, "", ""];
    }

    public static string Text(Estimate estimate)
    {
        string Digits(double value) => value.ToString(estimate.Value >= 10 ? "F1" : "F2", CultureInfo.InvariantCulture);
        return double.IsFinite(estimate.Value) && double.IsFinite(estimate.High)
            ? $"{Digits(estimate.Value)} ± {Digits(estimate.High - estimate.Value)}"
            : "n/a";
    }
}
