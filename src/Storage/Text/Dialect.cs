using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Text;

/// <summary>How a line divides into cells.</summary>
/// <param name="Separator">A space stands for any run of white space.</param>
internal readonly partial record struct Dialect(char Separator)
{
    /// <summary>In order of preference, where several read a file equally well.</summary>
    public static IReadOnlyList<Dialect> All { get; } = [new('\t'), new(';'), new(','), new('|'), new(' ')];

    public string Name => Separator switch { '\t' => "tabs", ';' => "semicolons", ',' => "commas", '|' => "bars", _ => "spaces" };

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart() is ['#' or '%' or '!', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(line);

    public static string Uncommented(string line) =>
        IsComment(line) ? line.TrimStart().TrimStart('#', '%', '!', '/').TrimStart() : line;

    /// <summary>Finds the cells, without their quotes and the space around them.</summary>
    public void Split(ReadOnlySpan<char> line, List<Range> cells)
    {
        cells.Clear();
        for (int at = 0; at <= line.Length; at++)
        {
            while (at < line.Length && (Separator == ' ' || line[at] != Separator) && char.IsWhiteSpace(line[at]))
            {
                at++;
            }

            int start = at;
            int close = at < line.Length && line[at] is '"' or '\'' ? ClosingQuote(line, at) : -1;
            at = Math.Max(at, close);
            int length = Separator == ' ' ? line[at..].IndexOfAny(' ', '\t', '\u00A0') : line[at..].IndexOf(Separator);
            at = length < 0 ? line.Length : at + length;
            at += Separator == ' ' ? ComplexNumber.SpacedPartLength(line[at..]) : 0;
            var cell = line[start..at].TrimEnd();
            if (close >= 0 && close == start + cell.Length - 1)
            {
                cell = cell[1..^1].TrimStart();
                start = close - cell.Length;
                cell = cell.TrimEnd();
            }

            if (Separator != ' ' || start < line.Length)
            {
                cells.Add(start..(start + cell.Length));
            }
        }
    }

    public string[] Cells(string line)
    {
        List<Range> cells = [];
        Split(line, cells);
        return [.. cells.Select(cell => line[cell])];
    }

    private static int ClosingQuote(ReadOnlySpan<char> line, int open)
    {
        for (int at = open + 1; at < line.Length; at++)
        {
            if (line[at] == line[open] && (++at == line.Length || line[at] != line[open]))
            {
                return at - 1;
            }
        }

        return -1;
    }

    // Such as #DIV/0!, #N/A and #WERT!, which stand where a sample should.
    [GeneratedRegex(@"^\s*#([A-Z/0]+[!?]|N/A|NV|#+[,;\t])")]
    private static partial Regex SpreadsheetError();
}
