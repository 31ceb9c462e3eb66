using SyndromeMonitor.Analysis.Reports;
using SyndromeMonitor.Analysis.Statistics;

namespace SyndromeMonitor.Analysis.Design;

/// <summary>A <see cref="YieldCurve"/> as a plot, and as a section of a report.</summary>
internal static class CurveReport
{
    public static Plot Plot(YieldCurve curve)
    {
        static (double, Estimate) Checked(CurvePoint point) => (100 * point.Yield.Value, point.LogicalError.Times(100));
        static (double, Estimate) Unchecked(CurvePoint point) => (100 * point.Yield.Value, point.UncheckedError.Times(100));
        var plot = new Plot(new PlotAxis("Yield: shots decoded (%)", Min: 0), new PlotAxis("Logical error (%)", Log: true))
            .Points("With the check on qubits 2 to 4", curve.Points.Select(Checked), joined: true)
            .Points("Without it", curve.Points.Select(Unchecked), joined: true)
            .Threshold(100 * curve.BareQubitError, "Best bare qubit")
            .Marker(100 * curve.Recommended.Yield.Value, $"Recommended, {CurveText.Rate(curve.Recommended.FalseAlarmRate)}");
        return curve.Configured is { } configured && configured != curve.Recommended
            ? plot.Points($"Configured, {CurveText.Rate(configured.FalseAlarmRate)}", [Checked(configured)])
            : plot;
    }

    /// <summary>Adds the table and the plot under their own heading. The verdict and the warnings are the caller's to place.</summary>
    public static Report Curve(this Report report, YieldCurve curve) => report
        .Table(CurveText.Table(curve))
        .Figure(Plot(curve), $"Simulated. Each point is one false-alarm rate, with the highest on the left. {CurveText.Rule(curve)}");
}
