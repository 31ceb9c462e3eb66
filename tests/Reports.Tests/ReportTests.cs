using System.Text.RegularExpressions;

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
        string html = new Report("Two").Figure(Line()).Figure(Line()).ToHtml();
        string[] ids = [.. Regex.Matches(html, " id=\"([^\"]+)\"").Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(ids);
        Assert.Distinct(ids);
        Assert.All(Regex.Matches(html, @"url\(([^)]+)\)"), match => Assert.Contains(match.Groups[1].Value.TrimStart('#'), ids));
        Assert.DoesNotMatch("src=|href=|<script", html);
    }

    [Fact]
    public void A_column_of_numbers_with_gaps_is_set_flush_right_and_a_long_key_may_wrap()
    {
        string html = new Report("").Table(["noise.x_rate", "p99.9"], [["low", "-"], ["high", ""], ["none", "12"]]).ToHtml();
        Assert.Contains("<th>noise.<wbr>x_<wbr>rate</th><th class=\"number\">p99.9</th>", html, StringComparison.Ordinal);
    }

    private static Plot Line() => new Plot(new("x"), new("y")).Line("line", [(0, 1), (1, 2)]);
}
