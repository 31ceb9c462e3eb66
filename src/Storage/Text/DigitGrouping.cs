using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Text;

/// <summary>Guards against reading a mark between thousands as a decimal mark.</summary>
internal static partial class DigitGrouping
{
    /// <summary>Whether a number such as 1,024 could have a mark between thousands.</summary>
    public static bool IsPossible(ReadOnlySpan<char> cell) => Grouped().IsMatch(cell);

    /// <summary>A column of 987 and 1,024 may well count in thousands.</summary>
    public static void RefuseIfAmbiguous(List<string> head, TableShape shape, string path)
    {
        var rows = head.Index().Skip(shape.Start).Where(line => !Dialect.IsComment(line.Item))
            .Select(line => (line.Index, Cells: shape.Row(line.Item))).ToList();
        var marked = rows.SelectMany(row => row.Cells)
            .Where(cell => TextNumber.IsNumber(cell) && cell.AsSpan().ContainsAny('.', ',')).ToList();
        bool decimalsShown = marked.Exists(cell => !Grouped().IsMatch(cell));
        for (int column = 0; column < shape.Cells.Length && marked.Count > 0 && !decimalsShown; column++)
        {
            var (line, cells) = rows.Find(row => Grouped().IsMatch(row.Cells[column]));
            if (cells is not null && rows.Exists(
                row => row.Cells[column].TrimStart('-') is [>= '1' and <= '9', _, _] plain && plain.All(char.IsAsciiDigit)))
            {
                throw new InputException(
                    $"{path}, line {line + 1}: {cells[column]} may be a decimal or a number of thousands. " +
                    "Save the file without digit grouping.");
            }
        }
    }

    [GeneratedRegex("^-?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Grouped();
}
