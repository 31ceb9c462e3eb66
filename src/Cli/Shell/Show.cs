using System.Globalization;
using Spectre.Console;
using SyndromeMonitor.Analysis.Reports;
using SyndromeMonitor.Analysis.Statistics;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>Numbers and tables for people to read: three digits and a fitting unit.</summary>
internal static class Show
{
    /// <summary>"34.8 µs".</summary>
    public static string Time(double seconds) => Scaled(seconds, (1, " s"), (1e-3, " ms"), (1e-6, " µs"), (1e-9, " ns"));

    /// <summary>"20/s", "10 M/s", or with a noun "10 M ticks/s".</summary>
    public static string Rate(double perSecond, string noun = "") =>
        Scaled(perSecond, (1e9, " G"), (1e6, " M"), (1e3, " k"), (1, "")) + (noun.Length > 0 ? $" {noun}/s" : "/s");

    public static string Bytes(double bytes) => Scaled(bytes, (1e9, " GB"), (1e6, " MB"), (1e3, " kB"), (1, " B"));

    /// <summary>"12,345".</summary>
    public static string Count(double count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Percent(double fraction) => double.IsFinite(fraction) ? Number(100 * fraction) + "%" : Number(fraction);

    /// <summary>"1,234 (12.3%)".</summary>
    public static string Share(long count, long total) => Count(count) + (total > 0 ? $" ({Percent((double)count / total)})" : "");

    /// <summary>"0.0123", "1230" or "1.23e-5".</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        double.NaN => "n/a",
        double.PositiveInfinity => value > 0 ? "∞" : "-∞",
        0 or (>= 1e-3 and < 1e6) => Significant.Round(value, 3).ToString("0.#####", CultureInfo.InvariantCulture),
        _ => value.ToString("0.##e0", CultureInfo.InvariantCulture),
    };

    /// <summary>Text from a file or the wire, without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));

    public static Table Facts(IEnumerable<(string Name, string Value)> facts) =>
        Table([], facts.Select(fact => new[] { fact.Name, fact.Value }));

    public static Table Table(TitledTable table) => Table(table.Headers, table.Rows);

    /// <summary>A table whose cells are plain text, never markup. Without headers it is a list of names and values.</summary>
    public static Table Table(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        bool headed = headers.Count > 0;
        var table = new Table { Border = headed ? TableBorder.Simple : TableBorder.None, ShowHeaders = headed };
        foreach (string header in headed ? headers : ["", ""])
        {
            table.AddColumn(new TableColumn(new Text(header, new Style(decoration: Decoration.Bold))).PadRight(2));
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        return table;
    }

    private static string Scaled(double value, params (double Size, string Name)[] units)
    {
        if (!double.IsFinite(value))
        {
            return Number(value);
        }

        var unit = units.FirstOrDefault(
            candidate => value == 0 ? candidate.Size == 1 : Math.Abs(Significant.Round(value, 3)) >= candidate.Size, units[^1]);
        return Number(value / unit.Size) + unit.Name;
    }
}
