namespace SyndromeMonitor.Reports;

/// <summary>
/// A two-dimensional plot. Each series takes the next colour and symbol unless it names one by number, as a fit to its data does.
/// An empty label keeps a series out of the legend. Values that an axis cannot show leave a gap.
/// </summary>
internal sealed class Plot(PlotAxis x, PlotAxis y)
{
    private readonly List<Layer> layers = [];
    private int nextColour;

    public PlotAxis X => x;

    public PlotAxis Y => y;

    public string Title { get; init; } = "";

    public int Width { get; init; } = 760;

    /// <summary>In pixels, without the legend.</summary>
    public int Height { get; init; } = 380;

    public IReadOnlyList<Layer> Layers => layers;

    /// <summary>A curve. A long one is thinned to what the pixels can show, keeping its extremes.</summary>
    public Plot Line(string label, IEnumerable<(double X, double Y)> points, int? colour = null, Stroke stroke = Stroke.Solid) =>
        Add(LayerKind.Line, label, Exact(Thinned([.. points])), colour, stroke);

    public Plot Points(string label, IEnumerable<(double X, double Y)> points, int? colour = null, bool joined = false) =>
        Points(label, Exact(points), colour, joined);

    /// <summary>Points with error bars. On a log axis a zero shows as an open triangle at its upper limit.</summary>
    public Plot Points(string label, IEnumerable<(double X, Estimate Y)> points, int? colour = null, bool joined = false) =>
        Add(joined ? LayerKind.JoinedPoints : LayerKind.Points, label, points, colour);

    /// <summary>A curve with its interval shaded.</summary>
    public Plot Band(string label, IEnumerable<(double X, Estimate Y)> points, int? colour = null) =>
        Add(LayerKind.Band, label, points, colour);

    /// <summary>A horizontal dashed line.</summary>
    public Plot Threshold(double level, string label = "") => Annotate(LayerKind.Threshold, label, (double.NaN, level));

    /// <summary>A vertical dashed line.</summary>
    public Plot Marker(double at, string label = "") => Annotate(LayerKind.Marker, label, (at, double.NaN));

    /// <summary>A grey stretch of the horizontal axis.</summary>
    public Plot Shade(double from, double to, string label = "") =>
        Annotate(LayerKind.Shade, label, (from, double.NaN), (to, double.NaN));

    /// <summary>A standalone image, as for the docs.</summary>
    public string ToSvg() => PlotSvg.Draw(this, "plot") + "\n";

    private static IEnumerable<(double, Estimate)> Exact(IEnumerable<(double X, double Y)> points) =>
        points.Select(point => (point.X, new Estimate(point.Y, point.Y, point.Y)));

    private IEnumerable<(double X, double Y)> Thinned((double X, double Y)[] points)
    {
        // Equal counts fill equal widths on a linear axis only.
        if (points.Length <= 4 * Width || X.Log)
        {
            return points;
        }

        return points.Index().Chunk(points.Length / Width)
            .Select(chunk => new[] { chunk.MinBy(point => point.Item.Y), chunk.MaxBy(point => point.Item.Y) })
            .SelectMany(extremes => extremes.OrderBy(point => point.Index))
            .Select(point => point.Item).Prepend(points[0]).Append(points[^1]);
    }

    private Plot Add(LayerKind kind, string label, IEnumerable<(double, Estimate)> data, int? colour, Stroke stroke = default)
    {
        layers.Add(new(kind, label, [.. data], colour ?? nextColour, stroke));
        nextColour = Math.Max(nextColour, layers[^1].Colour + 1);
        return this;
    }

    private Plot Annotate(LayerKind kind, string label, params (double, double)[] places)
    {
        layers.Add(new(kind, label, [.. Exact(places)]));
        return this;
    }
}
