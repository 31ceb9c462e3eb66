using System.Text;
using System.Text.RegularExpressions;

namespace SyndromeMonitor.Reports;

/// <summary>
/// A self-contained HTML page, built from top to bottom. Every string is plain text; the page runs no script and loads nothing.
/// </summary>
internal sealed partial class Report(string title)
{
    private readonly StringBuilder body = new();
    private int figures;

    public Report Heading(string text) => Add($"<h2>{Escape(text)}</h2>");

    public Report Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    /// <summary>Small print, such as a method.</summary>
    public Report Note(string text) => Add($"<p class=\"note\">{Escape(text)}</p>");

    public Report Warning(string text) => Add($"<p class=\"warning\"><strong>Warning.</strong> {Escape(text)}</p>");

    /// <summary>Text in a fixed font that is folded away under its summary, such as a configuration.</summary>
    public Report Listing(string summary, string text) =>
        Add($"<details><summary>{Escape(summary)}</summary><pre>{Escape(text)}</pre></details>");

    /// <summary>Names with their values.</summary>
    public Report Facts(params IEnumerable<(string Name, string Value)> facts) =>
        Add($"<dl>{string.Concat(facts.Select(fact => $"<dt>{Escape(fact.Name)}</dt><dd>{Escape(fact.Value)}</dd>"))}</dl>");

    /// <summary>Columns of numbers are set flush right.</summary>
    public Report Table(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        var all = rows.ToList();
        string[] styles = [.. headers.Select((_, column) => IsNumeric(all, column) ? " class=\"number\"" : "")];
        string Cell(string tag, string text, int column) =>
            $"<{tag}{styles.ElementAtOrDefault(column)}>{(tag == "th" ? HeaderText(text) : CellText(text))}</{tag}>";
        string Row(string tag, IReadOnlyList<string> cells) =>
            $"<tr>{string.Concat(cells.Select((text, column) => Cell(tag, text, column)))}</tr>\n";
        string table = Row("th", headers) + string.Concat(all.Select(row => Row("td", row)));
        return Add($"<div class=\"wide\"><table>\n{table}</table></div>");
    }

    /// <summary>A table under its own heading.</summary>
    public Report Table(TitledTable table)
    {
        Heading(table.Title);
        return (table.Note is { } note ? Note(note) : this).Table(table.Headers, table.Rows);
    }

    public Report Figure(Plot plot, string caption = "") => Figure([plot], caption);

    /// <summary>Several panels under one caption. Those up to 440 pixels wide stand two abreast.</summary>
    public Report Figure(IEnumerable<Plot> panels, string caption = "") =>
        Add($"<figure><div>\n{string.Join('\n', panels.Select(plot => PlotSvg.Draw(plot, $"plot{++figures}")))}\n</div>"
            + $"<figcaption>{Escape(caption)}</figcaption></figure>");

    public string ToHtml()
    {
        using var style = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>
            {body}<footer>Syndrome Monitor {typeof(Report).Assembly.GetName().Version!.ToString(3)}</footer>
            </body>
            </html>

            """;
    }

    private static string Escape(string text) =>
        System.Net.WebUtility.HtmlEncode(string.Join('\n', text.Split('\n').Select(PlotText.Printable)));

    // Cells without a value have no say.
    private static bool IsNumeric(List<IReadOnlyList<string>> rows, int column)
    {
        var cells = rows.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell is not ("" or "-" or "n/a"));
        return 2 * cells.Count(Numeric().IsMatch) >= cells.Count();
    }

    // A long key, such as detector.false_alarm_rate, may wrap between its words.
    private static string HeaderText(string text) => KeyWordEnd().Replace(CellText(text), "<wbr>");

    // A number may wrap before its interval.
    private static string CellText(string text) => Escape(text).Replace(" (", " <wbr>(", StringComparison.Ordinal);

    [GeneratedRegex(@"^[<>≤≥±+−-]? ?\d")]
    private static partial Regex Numeric();

    [GeneratedRegex("(?<=[a-z][._])(?=[a-z])")]
    private static partial Regex KeyWordEnd();

    private Report Add(string html)
    {
        body.Append(html).Append('\n');
        return this;
    }
}
