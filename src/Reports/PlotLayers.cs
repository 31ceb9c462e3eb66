using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace SyndromeMonitor.Reports;

/// <summary>Turns a plot's layers into OxyPlot's series and annotations.</summary>
internal static class PlotLayers
{
    // Okabe and Ito's colours, which stay apart under every common colour blindness; their yellow is too pale on white.
    private static readonly OxyColor[] Colours =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000" }.Select(OxyColor.Parse)];

    private static readonly MarkerType[] Symbols = [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle];
    private static readonly OxyColor Grey = OxyColor.FromRgb(70, 70, 70);

    public static void Add(PlotModel model, Plot plot, Layer layer)
    {
        string label = PlotText.Formula(layer.Label);
        var colour = Colours[layer.Colour % Colours.Length];
        DataPoint At(double x, double y) => plot.X.Shows(x) && plot.Y.Shows(y) ? new(x, y) : DataPoint.Undefined;
        string? title = label.Length > 0 ? label : null;
        var curve = new LineSeries { Title = title, Color = colour, StrokeThickness = 1.8, LineStyle = LineStyle.Solid };
        curve.Points.AddRange(layer.Data.Select(point => At(point.X, point.Y.Value)));

        // A lower limit of 0 runs off the foot of a log axis.
        double Foot(double low) => plot.Y.Log && low <= 0 ? model.Axes[1].Minimum : low;
        switch (layer.Kind)
        {
            case LayerKind.Line:
                curve.Dashes = layer.Stroke == Stroke.Dashed ? [4, 2.5] : null;
                break;
            case LayerKind.Band:
                var shown = layer.Data.Where(
                    point => At(point.X, point.Y.High).IsDefined() && double.IsFinite(point.Y.Low)).ToList();
                var area = new AreaSeries { Fill = OxyColor.FromAColor(50, colour) };
                area.Color = area.Color2 = OxyColors.Transparent;
                area.Points.AddRange(shown.Select(point => At(point.X, point.Y.High)));
                area.Points2.AddRange(shown.Select(point => At(point.X, Foot(point.Y.Low))));
                model.Series.Add(area);
                break;
            case LayerKind.Points or LayerKind.JoinedPoints:
                var bars = new LineSeries { Color = colour, StrokeThickness = 1.2, LineStyle = LineStyle.Solid };
                bars.Points.AddRange(layer.Data.Where(point => point.Y.High > point.Y.Low)
                    .SelectMany(point => new[] { At(point.X, Foot(point.Y.Low)), At(point.X, point.Y.High), DataPoint.Undefined }));
                var limits = UpperLimits(colour);
                limits.Points.AddRange(
                    layer.Data.Where(point => plot.Y.Log && point.Y.Value <= 0).Select(point => At(point.X, point.Y.High)));
                model.Series.Add(bars);
                model.Series.Add(limits);
                curve.Color = layer.Kind == LayerKind.JoinedPoints ? colour : OxyColors.Transparent;
                curve.StrokeThickness = 1.2;
                curve.MarkerType = Symbols[layer.Colour % Symbols.Length];
                curve.MarkerFill = colour;
                curve.MarkerSize = layer.Data.Length > 100 ? 1.8 : 3.5;
                break;
            default:
                Annotate(model, plot, layer, label);
                return;
        }

        model.Series.Add(curve);
    }

    private static LineSeries UpperLimits(OxyColor colour) => new()
    {
        LineStyle = LineStyle.None,
        MarkerType = MarkerType.Custom,
        MarkerOutline = [new(-1, -0.7), new(1, -0.7), new(0, 1)],
        MarkerSize = 5,
        MarkerFill = OxyColors.White,
        MarkerStroke = colour,
    };

    private static void Annotate(PlotModel model, Plot plot, Layer layer, string label)
    {
        var (x, y) = layer.Data[0];
        if (layer.Kind == LayerKind.Shade)
        {
            model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = x,
                MaximumX = layer.Data[1].X,
                Fill = OxyColor.FromAColor(28, Grey),
                Layer = AnnotationLayer.BelowSeries,
                Text = label,
                TextColor = Grey,
                TextPosition = new(plot.X.Log ? Math.Sqrt(x * layer.Data[1].X) : (x + layer.Data[1].X) / 2, model.Axes[1].Minimum),
                TextVerticalAlignment = VerticalAlignment.Bottom,
            });
        }
        else if (layer.Kind == LayerKind.Threshold ? plot.Y.Shows(y.Value) : plot.X.Shows(x))
        {
            model.Annotations.Add(new LineAnnotation
            {
                Type = layer.Kind == LayerKind.Threshold ? LineAnnotationType.Horizontal : LineAnnotationType.Vertical,
                X = x,
                Y = y.Value,
                Color = Grey,
                LineStyle = LineStyle.Dash,
                Text = label,
                TextColor = Grey,
                TextMargin = 6,
                TextPadding = 2,
                TextVerticalAlignment = VerticalAlignment.Bottom,
            });
        }
    }
}
