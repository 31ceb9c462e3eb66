using Spectre.Console;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>Tables for the terminal.</summary>
internal static class ConsoleTable
{
    /// <summary>Two columns, of names and values.</summary>
    public static Table Facts(IEnumerable<(string Name, string Value)> facts) =>
        Of([], facts.Select(fact => new[] { fact.Name, fact.Value }));

    public static Table Of(TitledTable table) => Of(table.Headers, table.Rows);

    /// <summary>A table whose cells are plain text, never markup. Without headers it is a list of names and values.</summary>
    public static Table Of(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        bool headed = headers.Count > 0;
        var table = new Table { Border = headed ? TableBorder.Simple : TableBorder.None, ShowHeaders = headed };
        foreach (string header in headed ? headers : ["", ""])
        {
            table.AddColumn(new TableColumn(new Text(header, new Style(decoration: Decoration.Bold))).PadRight(2));
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Show.Printable(cell))));
        }

        return table;
    }
}
