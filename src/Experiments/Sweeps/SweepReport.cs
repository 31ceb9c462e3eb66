using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>Plots each measure against the first swept key, with one curve for each combination of the other keys.</summary>
internal static class SweepReport
{
    private const int MaxCurvesPerPlot = 7;
    private const double MinLogAxisRatio = 8;

    public static Report Create(SweepSummary summary)
    {
        string title = summary.Keys.Count > 0 ? $"Sweep over {string.Join(", ", summary.Keys)}" : "Sweep of one point";
        var report = new Report(title).Facts(
            ("Points", Show.Count(summary.Totals.Count)),
            ("Simulated shots", Show.Count(summary.Totals.Sum(row => row.Counts[Counter.Shots]))),
            ("Seed", string.Join(", ", summary.Seeds)));
        summary.Warnings().ToList().ForEach(warning => report.Warning(warning));
        report.Note("Bars and brackets are 95% confidence intervals. An open triangle is an upper limit: no event was seen.");
        if (summary.Keys.Count > 0 && summary.Totals.Count > 0)
        {
            AddFigures(report, summary);
        }

        string settings = summary.Settings.Length > 0 ? summary.Settings.Replace("; ", "\n", StringComparison.Ordinal) : "none";
        return report.Heading("All points").Table(summary.Headers, summary.Cells)
            .Listing("Other settings that differ from their defaults", settings);
    }

    private static void AddFigures(Report report, SweepSummary summary)
    {
        var (axis, place) = HorizontalAxis(summary);
        foreach (var measure in summary.Measures)
        {
            report.Heading(measure.Heading).Figure(Plots(summary, axis, measure, place), measure.Meaning);
        }

        var response = summary.Format.Corrects ? CorrectionMeasures.ResponseTime : SweepMeasure.ResponseTime;
        var mistakes = summary.Format.Corrects ? CorrectionMeasures.FalseCorrectionRate : SweepMeasure.FalseAlarmRate;
        if (summary.Measures.Contains(response) && summary.Keys.Any(key => key.StartsWith("detector.", StringComparison.Ordinal)))
        {
            var plots = Plots(summary, new(response.Title), mistakes, row => response.Shown(row).Value);
            report.Heading($"{mistakes.Heading} against response time").Figure(plots, "Lower and further left is better.");
        }
    }

    private static IEnumerable<Plot> Plots(
        SweepSummary summary, PlotAxis axis, SweepMeasure measure, Func<SweepRow, double> place)
    {
        string Label(SweepRow row) => string.Join(", ", summary.Keys.Zip(row.Values, (key, value) => $"{key} = {value}").Skip(1));
        foreach (var curves in summary.Totals.GroupBy(Label).Chunk(MaxCurvesPerPlot))
        {
            var plot = new Plot(axis, new(measure.Title, measure.Log)) { Height = 320 };
            foreach (var curve in curves)
            {
                plot.Points(curve.Key, curve.Select(row => (place(row), measure.Shown(row))), joined: axis.Categories is null);
            }

            yield return plot;
        }
    }

    private static (PlotAxis Axis, Func<SweepRow, double> Place) HorizontalAxis(SweepSummary summary)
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
        bool log = least > 0 && most >= MinLogAxisRatio * least && values.Average() < 0.45 * (least + most);
        var shown = unit == "s" ? Show.TimeUnit(most) : new Show.Unit(1, unit);
        return (new(shown.Name.Length > 0 ? $"{key} ({shown.Name})" : key, log), row => summary.NumberOf(row, 0) / shown.Size);
    }
}
