using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace SyndromeMonitor.Reports;

/// <summary>Chooses an axis's range and labels.</summary>
internal static class PlotAxes
{
    private const double Padding = 0.04;

    public static Axis Create(PlotAxis spec, AxisPosition position, IEnumerable<double> values)
    {
        var (min, max) = Range(spec, [.. values.Where(spec.Shows)]);
        double largest = Math.Max(Math.Abs(min), Math.Abs(max));
        Axis axis = spec.Log ? new DecadeAxis() : new LinearAxis();
        bool scientific = spec.Log ? min < 5e-4 || max > 2e5 : largest is < 2e-3 or > 2e6;
        axis.LabelFormatter = value => Label(value, scientific);
        if (spec.Categories is { } names)
        {
            axis.MajorStep = axis.MinorStep = 1;
            axis.LabelFormatter = value => PlotText.Literal(names.ElementAtOrDefault((int)Math.Round(value)) ?? "");
        }

        axis.Position = position;
        axis.Title = PlotText.Formula(spec.Title);
        axis.Minimum = min;
        axis.Maximum = max;
        axis.IntervalLength = position == AxisPosition.Left ? 36 : 70;
        axis.AxisTitleDistance = 10;
        axis.ClipTitle = false;
        axis.MajorTickSize = 5;
        axis.MinorTickSize = spec.Log ? 3 : 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(232, 232, 232);
        return axis;
    }

    private static (double Min, double Max) Range(PlotAxis axis, double[] values)
    {
        if (axis.Categories is { } names)
        {
            return (-0.5, Math.Max(1, names.Count) - 0.5);
        }

        double? from = axis.Min is { } a && axis.Shows(a) ? a : null;
        double? to = axis.Max is { } b && axis.Shows(b) ? b : null;
        double Scale(double value) => axis.Log ? Math.Log10(value) : value;
        double Unscale(double value) => axis.Log ? Math.Pow(10, value) : value;
        double low = Scale(from ?? values.DefaultIfEmpty(to ?? 1).Min());
        double high = Scale(to ?? values.DefaultIfEmpty(from ?? 1).Max());
        if (high - low <= 1e-9 * Math.Abs(high))
        {
            double half = axis.Log || low == 0 ? 0.5 : Math.Abs(low) / 2;
            return (from ?? Unscale(low - half), Unscale(low + half));
        }

        return (from ?? Unscale(low - Padding * (high - low)), to ?? Unscale(high + Padding * (high - low)));
    }

    private static string Label(double value, bool scientific)
    {
        if (!scientific || value == 0)
        {
            return value.ToString("0.##########", CultureInfo.InvariantCulture).Replace('-', '−');
        }

        string[] parts = value.ToString("0.#####e0", CultureInfo.InvariantCulture).Replace('-', '−').Split('e');
        return PlotText.Formula(parts[0] == "1" ? $"10^{{{parts[1]}}}" : $"{parts[0]}×10^{{{parts[1]}}}");
    }

    // OxyPlot's own logarithmic ticks leave a range of a decade or two with hardly a label.
    private sealed class DecadeAxis : LogarithmicAxis
    {
        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues,
            out IList<double> minorTickValues)
        {
            int first = (int)Math.Floor(Math.Log10(ClipMinimum));
            int last = (int)Math.Ceiling(Math.Log10(ClipMaximum));
            double decades = Math.Log10(ClipMaximum / ClipMinimum);
            int every = (int)Math.Ceiling(Math.Max(1, decades / 9));
            double[] all = [1, 2, 3, 4, 5, 6, 7, 8, 9];
            List<double> Ticks(double[] digits) =>
            [
                .. Enumerable.Range(first, last - first + 1).Where(power => power % every == 0)
                    .SelectMany(power => digits.Select(digit => digit * Math.Pow(10, power)))
                    .Where(tick => tick >= ClipMinimum * (1 - 1e-9) && tick <= ClipMaximum * (1 + 1e-9)),
            ];

            double[] labelled = decades switch
            {
                > 2.5 => [1],
                > 0.9 => [1, 2, 5],
                _ => all,
            };
            majorLabelValues = majorTickValues = Ticks(labelled);
            minorTickValues = every == 1 ? Ticks(all) : [];
            if (majorTickValues.Count < 2)
            {
                majorLabelValues = majorTickValues = AxisUtilities.CreateTickValues(
                    ClipMinimum, ClipMaximum, Math.Pow(10, Math.Floor(Math.Log10((ClipMaximum - ClipMinimum) / 1.5))));
            }
        }
    }
}
