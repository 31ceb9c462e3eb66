using System.Globalization;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>Plots each measure against the first swept key, with one curve for each combination of the other keys.</summary>
internal static class SweepReport
{
    private const int CurvesInAPlot = 7;
    private const double SpanOfALogAxis = 8;

    public static Report Create(SweepSummary summary)
    {
        string title = summary.Keys.Count > 0 ? $"Sweep over {string.Join(", ", summary.Keys)}" : "Sweep of one point";
        var report = new Report(title).Facts(
            ("Other settings", summary.Settings.Length > 0 ? summary.Settings : "the defaults"),
            ("Simulated shots", summary.Totals.Sum(row => row.Counts[Counter.Shots]).ToString("N0", CultureInfo.InvariantCulture)),
            ("Seed", string.Join(", ", summary.Seeds)));
        summary.Warnings().ToList().ForEach(warning => report.Warning(warning));
        report.Note("Bars and brackets are 95% confidence intervals. An open triangle is the upper limit where no event was seen.");
        if (summary.Keys.Count > 0 && summary.Totals.Count > 0)
        {
            var (axis, place) = Across(summary);
            foreach (var measure in summary.Measures)
            {
                report.Heading(measure.Title.Split(" (")[0]).Figure(Plots(summary, axis, measure, place), measure.Meaning);
            }

            if (summary.Measures.Contains(SweepMeasure.ResponseTime)
                && summary.Keys.Any(key => key.StartsWith("detector.", StringComparison.Ordinal)))
            {
                report.Heading("False alarms against response time").Figure(
                    Plots(summary, new(SweepMeasure.ResponseTime.Title), SweepMeasure.FalseAlarmRate,
                        row => SweepMeasure.ResponseTime.Shown(row).Value),
                    "Lower and further left is better.");
            }
        }

        return report.Heading("All points").Table(summary.Headers, summary.Cells);
    }

    private static IEnumerable<Plot> Plots(
        SweepSummary summary, PlotAxis axis, SweepMeasure measure, Func<SweepRow, double> place) =>
        summary.Totals.GroupBy(row => string.Join(", ", summary.Keys.Zip(row.Values, (key, value) => $"{key} = {value}").Skip(1)))
            .Chunk(CurvesInAPlot).Select(curves => curves.Aggregate(
                new Plot(axis, new(measure.Title, measure.Log)) { Height = 320 },
                (plot, curve) => plot.Points(
                    curve.Key, curve.Select(row => (place(row), measure.Shown(row))), joined: axis.Categories is null)));

    private static (PlotAxis Axis, Func<SweepRow, double> Place) Across(SweepSummary summary)
    {
        string key = summary.Keys[0];
        if (summary.UnitOf(0) is not { } unit)
        {
            List<string> names = [.. summary.Totals.Select(row => row.Values[0]).Distinct()];
            return (new(key) { Categories = names }, row => names.IndexOf(row.Values[0]));
        }

        double[] values = [.. summary.Totals.Select(row => summary.NumberOf(row, 0)).Distinct().Order()];
        double least = values[0];
        double most = values[^1];

        // Values in equal ratios crowd toward the low end of a linear axis.
        bool log = least > 0 && most >= SpanOfALogAxis * least && values.Average() < 0.45 * (least + most);
        var (scale, shown) = unit != "s"
            ? (1, unit)
            : most switch { < 1e-6 => (1e9, "ns"), < 1e-2 => (1e6, "µs"), _ => (1e3, "ms") };
        return (new(shown.Length > 0 ? $"{key} ({shown})" : key, log), row => scale * summary.NumberOf(row, 0));
    }
}
