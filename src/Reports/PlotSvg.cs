using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace SyndromeMonitor.Reports;

/// <summary>Draws a plot as SVG, with no fonts or native code from the machine.</summary>
internal static partial class PlotSvg
{
    private const int FontSize = 13;
    private const int LegendRow = 18;

    /// <summary>The id must differ between the plots of one page, whose clipping paths would otherwise be mixed up.</summary>
    public static string Draw(Plot plot, string id)
    {
        var model = new PlotModel
        {
            Title = plot.Title.Length > 0 ? PlotText.Literal(plot.Title) : null,
            TitleFontSize = FontSize + 1,
            ClipTitle = false,
            DefaultFont = "Helvetica, Arial, Liberation Sans, sans-serif",
            DefaultFontSize = FontSize,
            Background = OxyColors.White,
            Padding = new(8, 8, 16, 8),
            Culture = CultureInfo.InvariantCulture,
        };
        var data = plot.Layers.SelectMany(layer => layer.Data).ToList();
        var inView = data.Where(point => !(point.X < plot.X.Min || point.X > plot.X.Max));
        model.Axes.Add(PlotAxes.Create(plot.X, AxisPosition.Bottom, data.Select(point => point.X)));
        model.Axes.Add(PlotAxes.Create(
            plot.Y, AxisPosition.Left, inView.SelectMany(point => new[] { point.Y.Value, point.Y.Low, point.Y.High })));
        foreach (var layer in plot.Layers)
        {
            PlotLayers.Add(model, plot, layer);
        }

        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 24,
            LegendItemSpacing = 18,
            LegendLineSpacing = 3,
            LegendPadding = 2,
            LegendMargin = 6,
        });
        double legendWidth = model.Series.Where(series => series.Title is not null).Sum(series => 50 + 7 * series.Title.Length);
        int height = plot.Height + LegendRow * (int)Math.Ceiling(legendWidth / (0.75 * plot.Width));
        var exporter = new SvgExporter { Width = plot.Width, Height = height, TextMeasurer = PlotText.Measurer() };
        return Finish(exporter.ExportToString(model), plot, id, height);
    }

    private static string Finish(string svg, Plot plot, string id, int height)
    {
        using var reader =
            XmlReader.Create(new StringReader(svg.TrimStart('\uFEFF')), new() { DtdProcessing = DtdProcessing.Ignore });
        var root = XElement.Load(reader);
        foreach (var attribute in root.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" or "clip-path" => attribute.Value.Replace("clipPath", $"{id}-clip", StringComparison.Ordinal),
                "points" => SpareDigits().Replace(attribute.Value, ""),
                _ => attribute.Value,
            };
        }

        root.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {plot.Width} {height}"));
        root.SetAttributeValue("role", "img");
        root.SetAttributeValue("aria-label", PlotText.Printable($"{plot.Y.Title} against {plot.X.Title}"));

        root.Descendants(root.Name.Namespace + "text").ToList().ForEach(PlotText.LayOut);
        return root.ToString(SaveOptions.DisableFormatting);
    }

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex SpareDigits();
}
