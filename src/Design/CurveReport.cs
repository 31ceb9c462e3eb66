using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design;

/// <summary>A <see cref="YieldCurve"/> as a plot, and as a section of a report.</summary>
internal static class CurveReport
{
    /// <summary>Adds the table and the plot under a heading. The conclusion and the warnings are the caller's to place.</summary>
    public static Report AddCurve(this Report report, YieldCurve curve) => report
        .Table(CurveText.Table(curve))
        .Figure(
            Plot(curve),
            "Simulated, with and without the check on qubits 2 to 4. Each point is one false-alarm rate, with the highest on the "
                + $"left. {CurveText.Rule(curve)}");

    private static Plot Plot(YieldCurve curve)
    {
        static (double, Estimate) Checked(CurvePoint point) => (100 * point.Yield.Value, point.LogicalError.Times(100));
        static (double, Estimate) Unchecked(CurvePoint point) => (100 * point.Yield.Value, point.UncheckedError.Times(100));
        double bare = 100 * curve.BareQubitError;
        double mostYield = 100 * curve.Points.Max(point => point.Yield.Value);
        var plot = new Plot(new PlotAxis("Yield: shots decoded (%)", Min: 0), new PlotAxis("Logical error (%)", Log: true))
            .Line("Best bare qubit", [(0, bare), (mostYield, bare)], colour: 2, Stroke.Dashed)
            .Points("Without check", curve.Points.Select(Unchecked), colour: 1, joined: true)
            .Points("With check", curve.Points.Select(Checked), colour: 0, joined: true)
            .Marker(100 * curve.Recommended.Yield.Value)
            .Points($"Recommended, {CurveText.Rate(curve.Recommended.FalseAlarmRate)}", [Checked(curve.Recommended)], colour: 6);
        return curve.Configured is { } configured && configured != curve.Recommended
            ? plot.Points($"Configured, {CurveText.Rate(configured.FalseAlarmRate)}", [Checked(configured)], colour: 3)
            : plot;
    }
}
