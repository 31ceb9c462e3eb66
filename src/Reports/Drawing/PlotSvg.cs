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
    private const int LegendRowPixels = 18;

    // What the vertical axis, a legend's symbol and the margins take of a plot's width.
    private const int PixelsBesideText = 140;

    /// <summary>The id must differ between the plots of one page, whose clipping paths would otherwise be mixed up.</summary>
    public static string Draw(Plot plot, string id)
    {
        var model = Model(plot);
        var measurer = new TextMeasurer(maxWidth: plot.Width - PixelsBesideText);
        int height = plot.Height + LegendHeight(model, plot.Width);
        var exporter = new SvgExporter { Width = plot.Width, Height = height, TextMeasurer = measurer };
        var root = Parse(exporter.ExportToString(model));
        TidyAttributes(root, id);
        FitTexts(root, measurer);
        root.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {plot.Width} {height}"));
        root.SetAttributeValue("role", "img");
        root.SetAttributeValue("aria-label", PlotText.Printable($"{plot.Y.Title} against {plot.X.Title}"));
        return root.ToString(SaveOptions.DisableFormatting);
    }

    private static PlotModel Model(Plot plot)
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
        var layers = new PlotLayers(plot, model);
        foreach (var layer in plot.Layers)
        {
            layers.Add(layer);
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
        return model;
    }

    // A rough figure will do: the axes take whatever height the legend leaves.
    private static int LegendHeight(PlotModel model, int width)
    {
        double length = model.Series.Where(series => series.Title is not null).Sum(series => 50 + 7 * series.Title.Length);
        return LegendRowPixels * (int)Math.Ceiling(length / (0.75 * width));
    }

    private static XElement Parse(string svg)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore };
        using var reader = XmlReader.Create(new StringReader(svg.TrimStart('\uFEFF')), settings);
        return XElement.Load(reader);
    }

    private static void TidyAttributes(XElement root, string id)
    {
        foreach (var attribute in root.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" or "clip-path" => attribute.Value.Replace("clipPath", $"{id}-clip", StringComparison.Ordinal),
                "points" => SpareDigits().Replace(attribute.Value, ""),
                _ => attribute.Value,
            };
        }
    }

    // The viewer may draw with any font, so it is told to scale each text to the width that the layout gave it.
    // The texts also leave their clipping paths, for viewers that ignore textLength.
    private static void FitTexts(XElement root, TextMeasurer measurer)
    {
        foreach (var text in root.Descendants(root.Name.Namespace + "text").ToList())
        {
            double size = (double)text.Attribute("font-size")!;
            double weight = (double)text.Attribute("font-weight")!;
            text.SetAttributeValue("textLength", Math.Round(measurer.MeasureText(text.Value, "", size, weight).Width, 1));
            text.SetAttributeValue("lengthAdjust", "spacingAndGlyphs");
            PlotText.LayOut(text);
            text.Remove();
            root.Add(text);
        }
    }

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex SpareDigits();
}
