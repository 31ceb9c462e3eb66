using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SyndromeMonitor.Reports;

/// <summary>Turns a plot's layers into OxyPlot's series and annotations, in a model that has its axes.</summary>
internal sealed class PlotLayers(Plot plot, PlotModel model)
{
    // Okabe and Ito's colours, which stay apart under every common colour blindness; their yellow is too pale on white.
    private static readonly OxyColor[] Colours =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000" }.Select(OxyColor.Parse)];

    private static readonly MarkerType[] Symbols =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle];

    private static readonly OxyColor Grey = OxyColor.FromRgb(70, 70, 70);

    private Axis XAxis => model.Axes[0];

    private Axis YAxis => model.Axes[1];

    public void Add(Layer layer)
    {
        switch (layer.Kind)
        {
            case LayerKind.Line:
                model.Series.Add(Curve(layer));
                break;
            case LayerKind.Band:
                model.Series.Add(Band(layer));
                model.Series.Add(Curve(layer));
                break;
            case LayerKind.Points or LayerKind.JoinedPoints:
                model.Series.Add(ErrorBars(layer));
                model.Series.Add(UpperLimits(layer));
                model.Series.Add(Points(layer));
                break;
            case LayerKind.Shade:
                model.Annotations.Add(Shade(layer));
                break;
            case LayerKind.Threshold when IsOn(YAxis, layer.Data[0].Y.Value):
                model.Annotations.Add(DashedLine(layer, LineAnnotationType.Horizontal));
                break;
            case LayerKind.Marker when IsOn(XAxis, layer.Data[0].X):
                model.Annotations.Add(DashedLine(layer, LineAnnotationType.Vertical));
                break;
        }
    }

    private static bool IsOn(Axis axis, double value) => value >= axis.Minimum && value <= axis.Maximum;

    private static OxyColor ColourOf(Layer layer) => Colours[layer.Colour % Colours.Length];

    private static LineAnnotation DashedLine(Layer layer, LineAnnotationType type) => new()
    {
        Type = type,
        X = layer.Data[0].X,
        Y = layer.Data[0].Y.Value,
        Color = Grey,
        LineStyle = LineStyle.Dash,
        Text = PlotText.Formula(layer.Label),
        TextColor = Grey,
        TextMargin = 6,
        TextPadding = 2,
        TextVerticalAlignment = VerticalAlignment.Bottom,
    };

    private DataPoint At(double x, double y) => plot.X.Shows(x) && plot.Y.Shows(y) ? new(x, y) : DataPoint.Undefined;

    private DataPoint High((double X, Estimate Y) point) => At(point.X, point.Y.High);

    // A lower limit of 0 runs off the foot of a log axis.
    private DataPoint Low((double X, Estimate Y) point) =>
        At(point.X, plot.Y.Log && point.Y.Low <= 0 ? YAxis.Minimum : point.Y.Low);

    private LineSeries Curve(Layer layer)
    {
        var curve = new LineSeries
        {
            Title = layer.Label.Length > 0 ? PlotText.Formula(layer.Label) : null,
            Color = ColourOf(layer),
            StrokeThickness = 1.8,
            LineStyle = LineStyle.Solid,
            Dashes = layer.Stroke == Stroke.Dashed ? [4, 2.5] : null,
        };
        curve.Points.AddRange(layer.Data.Select(point => At(point.X, point.Y.Value)));
        return curve;
    }

    private LineSeries Points(Layer layer)
    {
        var points = Curve(layer);
        points.Color = layer.Kind == LayerKind.JoinedPoints ? ColourOf(layer) : OxyColors.Transparent;
        points.StrokeThickness = 1.2;
        points.MarkerType = Symbols[layer.Colour % Symbols.Length];
        points.MarkerFill = ColourOf(layer);
        points.MarkerSize = layer.Data.Length > 100 ? 1.8 : 3.5;
        return points;
    }

    private AreaSeries Band(Layer layer)
    {
        var shown = layer.Data.Where(point => High(point).IsDefined() && double.IsFinite(point.Y.Low)).ToList();
        var area = new AreaSeries { Fill = OxyColor.FromAColor(50, ColourOf(layer)) };
        area.Color = area.Color2 = OxyColors.Transparent;
        area.Points.AddRange(shown.Select(High));
        area.Points2.AddRange(shown.Select(Low));
        return area;
    }

    private LineSeries ErrorBars(Layer layer)
    {
        var uncertain = layer.Data.Where(point => point.Y.High > point.Y.Low);
        var bars = new LineSeries { Color = ColourOf(layer), StrokeThickness = 1.2, LineStyle = LineStyle.Solid };
        bars.Points.AddRange(uncertain.SelectMany(point => new[] { Low(point), High(point), DataPoint.Undefined }));
        return bars;
    }

    private LineSeries UpperLimits(Layer layer)
    {
        var triangles = new LineSeries
        {
            LineStyle = LineStyle.None,
            MarkerType = MarkerType.Custom,
            MarkerOutline = [new(-1, -0.7), new(1, -0.7), new(0, 1)],
            MarkerSize = 5,
            MarkerFill = OxyColors.White,
            MarkerStroke = ColourOf(layer),
        };
        triangles.Points.AddRange(layer.Data.Where(point => plot.Y.Log && point.Y.Value <= 0).Select(High));
        return triangles;
    }

    private RectangleAnnotation Shade(Layer layer)
    {
        double from = layer.Data[0].X;
        double to = layer.Data[1].X;
        return new RectangleAnnotation
        {
            MinimumX = from,
            MaximumX = to,
            Fill = OxyColor.FromAColor(28, Grey),
            Layer = AnnotationLayer.BelowSeries,
            Text = PlotText.Formula(layer.Label),
            TextColor = Grey,
            TextPosition = new(plot.X.Log ? Math.Sqrt(from * to) : (from + to) / 2, YAxis.Minimum),
            TextVerticalAlignment = VerticalAlignment.Bottom,
        };
    }
}
