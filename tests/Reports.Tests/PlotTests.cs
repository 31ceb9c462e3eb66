using System.Globalization;
using System.Xml.Linq;

namespace SyndromeMonitor.Reports.Tests;

public sealed class PlotTests
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    [Fact]
    public void A_long_line_is_thinned_and_keeps_its_one_spike()
    {
        var plot = new Plot(new("x"), new("y"))
            .Line("", Enumerable.Range(0, 200_000).Select(i => ((double)i, i == 123_457 ? -9 : Math.Sin(i))));
        var data = Assert.Single(plot.Layers).Data;
        Assert.InRange(data.Length, 2 * plot.Width, 2.1 * plot.Width);
        Assert.Contains(data, point => point is { X: 123_457, Y.Value: -9 });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Empty_constant_and_unshowable_data_still_give_a_valid_image(bool log)
    {
        double[][] cases = [[], [0], [5, 5], [double.NaN, double.PositiveInfinity], [-1, 0, 1e-30, 1e30], [1.01, 1.02]];
        foreach (double[] values in cases)
        {
            var points = values.Select(value => (value, Estimate.Normal(value, value))).ToList();
            var plot = new Plot(new("x", log), new("y", log, Min: 0)).Line("line", values.Zip(values)).Points("points", points)
                .Band("band", points).Threshold(values.FirstOrDefault()).Marker(values.FirstOrDefault());
            string svg = PlotSvg.Draw(plot, "plot");
            Assert.Contains("points", Texts(svg));
            Assert.DoesNotMatch("NaN|Infinity|∞|exception", svg);
        }
    }

    [Fact]
    public void A_saved_plot_is_a_standalone_image_with_labelled_decades()
    {
        Assert.Superset(new HashSet<string> { "10−3", "10−5", "Monte Carlo", "target" }, Texts(Rates().ToSvg()));
    }

    // The widths are sums from Adobe's metrics of Helvetica, at 13 pixels. A script has three quarters of the size.
    [Theory]
    [InlineData("detector.kind = correlator", 11_088 * 0.013)]
    [InlineData("T_{R}", (611 + 0.75 * 722) * 0.013)]
    public void A_label_has_its_width_in_Helvetica_whatever_font_draws_it(string label, double pixels)
    {
        var text = Assert.Single(Legend(new Plot(new("x"), new("y")).Line(label, [(0, 1), (1, 2)])));

        Assert.Equal(pixels, (double)text.Attribute("textLength")!, 0.1);
        Assert.Equal("spacingAndGlyphs", (string?)text.Attribute("lengthAdjust"));
    }

    [Theory]
    [InlineData(430)]
    [InlineData(760)]
    public void No_label_of_a_legend_is_clipped_or_reaches_the_next(int width)
    {
        string[] labels = ["Predicted", "detector.kind = bayes", "WWWWWWWW", "測定された信号", "χ_{XX}", new('m', 150)];
        var plot = new Plot(new("x"), new("y", Log: true)) { Width = width };
        Array.ForEach(labels, label => plot.Line(label, [(0, 2e-5), (1, 5e-4)]));
        var legend = Legend(plot);

        Assert.Equal(labels.Length, legend.Count);
        Assert.All(legend, text => Assert.Empty(text.AncestorsAndSelf().Attributes("clip-path")));
        Assert.All(legend, text => Assert.InRange(Right(text), 0, width));
        var neighbours = legend.Zip(legend.Skip(1)).Where(pair => Place(pair.First)[1] == Place(pair.Second)[1]).ToList();
        Assert.NotEmpty(neighbours);
        Assert.All(neighbours, pair => Assert.True(Right(pair.First) < Place(pair.Second)[0], pair.First.Value));
    }

    // A legend's labels are the only texts that are set flush left, in a plot without annotations.
    private static List<XElement> Legend(Plot plot) =>
        [.. TextElements(plot.ToSvg()).Where(text => (string?)text.Attribute("text-anchor") == "start")];

    private static double[] Place(XElement text)
    {
        string[] numbers = text.Attribute("transform")!.Value["translate(".Length..^1].Split(',');
        return [.. numbers.Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
    }

    private static double Right(XElement text) => Place(text)[0] + (double)text.Attribute("textLength")!;

    private static IEnumerable<XElement> TextElements(string svg) => XElement.Parse(svg).Descendants(Svg + "text");

    private static HashSet<string> Texts(string svg) => [.. TextElements(svg).Select(text => text.Value)];

    private static Plot Rates() => new Plot(new("Response time T_{R} (τ_{m})"), new("False alarms (1/τ_{m})", Log: true))
        .Points("Monte Carlo", [(7, Estimate.Poisson(470, 1e5)), (18, Estimate.Poisson(3, 1e5)), (24, Estimate.Poisson(0, 1e6))])
        .Line("Gaussian formula", [(5, 1e-2), (25, 3e-6)], colour: 0, Stroke.Dashed)
        .Threshold(2e-5, "target");
}
