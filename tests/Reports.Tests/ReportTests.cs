using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace SyndromeMonitor.Reports.Tests;

public sealed class ReportTests
{
    private const string Markup = "<b>a & \"b\"\u0001</b>";

    [Fact]
    public void A_users_text_stays_text_wherever_it_stands()
    {
        var plot = new Plot(new(Markup) { Categories = [Markup] }, new(Markup)) { Title = Markup }.Line(Markup, [(0, 1), (1, 2)])
            .Threshold(1, Markup);
        string html = new Report(Markup).Heading(Markup).Paragraph(Markup).Note(Markup).Warning(Markup).Listing(Markup, Markup)
            .Facts((Markup, Markup)).Table([Markup], [[Markup]]).Figure(plot, Markup).ToHtml();
        Assert.DoesNotContain("<b>", html, StringComparison.Ordinal);
        Assert.DoesNotContain('\u0001', html);
        Assert.Contains("<h1>&lt;b&gt;a &amp; &quot;b&quot; &lt;/b&gt;</h1>", html, StringComparison.Ordinal);
    }

    [Fact]
    public void A_page_loads_nothing_and_its_plots_share_no_ids()
    {
        string html = new Report("Two").Figure(Rates()).Figure(Rates()).ToHtml();
        string[] ids = [.. Regex.Matches(html, " id=\"([^\"]+)\"").Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(ids);
        Assert.Distinct(ids);
        Assert.All(Regex.Matches(html, @"url\(([^)]+)\)"), match => Assert.Contains(match.Groups[1].Value.TrimStart('#'), ids));
        Assert.DoesNotMatch("src=|href=|<script", html);
    }

    [Fact]
    public void A_long_line_is_thinned_and_keeps_its_one_spike()
    {
        var plot = new Plot(new("x"), new("y"))
            .Line("", Enumerable.Range(0, 200_000).Select(i => ((double)i, i == 123_457 ? -9 : Math.Sin(i))));
        var data = Assert.Single(plot.Layers).Data;
        Assert.InRange(data.Length, plot.Width, 4 * plot.Width);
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

    private static HashSet<string> Texts(string svg) =>
        [.. XElement.Parse(svg).Descendants("{http://www.w3.org/2000/svg}text").Select(text => text.Value)];

    private static Plot Rates() => new Plot(new("Response time T_{R} (τ_{m})"), new("False alarms (1/τ_{m})", Log: true))
        .Points("Monte Carlo", [(7, Estimate.Poisson(470, 1e5)), (14, Estimate.Poisson(15, 1e5)), (18, Estimate.Poisson(3, 1e5)),
        (24, Estimate.Poisson(0, 1e6))])
        .Line("Gaussian formula, Θ = 1, η = 0.5", Enumerable.Range(5, 21).Select(t => ((double)t, 0.1 * Math.Exp(-0.42 * t))),
        colour: 0, Stroke.Dashed)
        .Threshold(2e-5, "target");
}
