using System.Text.RegularExpressions;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Storage.Text;

/// <summary>Where the table of numbers lies in a text file, judged from its first lines.</summary>
/// <param name="Dialect">The way to split lines that finds the most numbers.</param>
/// <param name="Cells">The cells that hold a number on most lines.</param>
/// <param name="Start">The index of the first line of samples.</param>
internal sealed partial record TableShape(Dialect Dialect, int[] Cells, int Start)
{
    public static TableShape Find(List<string> head, string path)
    {
        var readings = Dialect.All.Select(dialect => (Dialect: dialect, Usual: UsualCells(head, dialect))).ToList();
        var (dialect, (cells, _)) = readings.MaxBy(reading => (long)reading.Usual.Cells.Length * reading.Usual.Lines);
        if (cells.Length == 0)
        {
            throw new InputException(
                $"{path} looks like text, but has no table of numbers that begins by line {TextFile.HeadLines:N0}. " +
                "For bare samples, give --dtype.");
        }

        var shape = new TableShape(dialect, cells, 0);
        shape = shape with { Start = shape.FirstRow(head) };
        if (shape.IsOneColumnWithDecimalCommas(head))
        {
            return shape with { Dialect = new Dialect(';'), Cells = [0] };
        }

        shape = shape with { Cells = [.. cells.Union(shape.PartlyNumericCells(head)).Order()] };
        shape.RefuseGroupedDigits(head, path);
        return shape;
    }

    /// <summary>Whether the cells are 0, 1, 2 and so on, or 1, 2, 3: numbers that may be a header.</summary>
    public static bool CountsColumns(IEnumerable<string> cells) => cells.ToList() is [var first and ("0" or "1"), _, ..] all
        && all.SequenceEqual(Enumerable.Range(first[0] - '0', all.Count).Select(number => $"{number}"));

    /// <summary>Whether a cell is a word, and neither a number nor a way to write a missing or damaged one.</summary>
    public static bool IsLabel(ReadOnlySpan<char> cell) =>
        cell is [var first, ..] && (char.IsLetter(first) || "`*=_~".Contains(first) || cell is ['-', '-', ..])
        && !Missing().IsMatch(cell);

    /// <summary>Whether a row's cells are mostly numbers, and not those of a scope's channels.</summary>
    public static bool LooksLikeSamples(string[] cells) =>
        2 * cells.Count(IsNumber) >= Math.Max(3, cells.Length) && !CountsColumns(cells.Skip(1));

    /// <summary>The table's cells of a line; empty where the line has none.</summary>
    public string[] Row(string line)
    {
        string[] all = Dialect.Cells(line);
        return [.. Cells.Select(cell => all.ElementAtOrDefault(cell) ?? "")];
    }

    /// <summary>Whether a number such as 1,024 could have a mark between thousands.</summary>
    public static bool MayBeGrouped(ReadOnlySpan<char> cell) => Grouped().IsMatch(cell);

    private static bool IsNumber(string cell) => Dialect.TryNumber(cell, out _);

    private static (int[] Cells, int Lines) UsualCells(List<string> head, Dialect dialect)
    {
        var rows = head.Where(line => !Dialect.IsComment(line))
            .Select(line => dialect.Cells(line).Index().Where(cell => IsNumber(cell.Item)).Select(cell => cell.Index).ToArray())
            .Where(cells => cells.Length > 0).Reverse();
        var usual = rows.GroupBy(cells => string.Join(',', cells)).MaxBy(alike => (long)alike.Count() * alike.First().Length);
        return (usual?.First() ?? [], usual?.Count() ?? 0);
    }

    /// <summary>A column in which many numbers are unreadable is still a column, so that the first of them gets reported.</summary>
    private IEnumerable<int> PartlyNumericCells(List<string> head)
    {
        var rows = head.Skip(Start).Where(line => !Dialect.IsComment(line) && Row(line).Any(IsNumber))
            .Select(Dialect.Cells).ToList();
        return Enumerable.Range(0, rows.Min(row => row.Length))
            .Where(cell => rows.TrueForAll(row => row[cell].Any(char.IsDigit))
                && 8 * rows.Count(row => IsNumber(row[cell])) >= rows.Count);
    }

    private int FirstRow(List<string> head)
    {
        var rows = head.Index().Where(line => !Dialect.IsComment(line.Item)).Select(line => (line.Index, Cells: Row(line.Item)))
            .Where(row => row.Cells.Any(cell => cell.Length > 0)).ToList();

        // Some scopes label a setting of each channel in a first cell, which the samples leave empty.
        bool Labelled(int line) => IsLabel(Dialect.Cells(head[line])[0]);
        int last = rows.FindLast(row => row.Cells.All(IsNumber)).Index;
        int first = rows.FindIndex(row => row.Cells.All(IsNumber) && !(Cells[0] == 1 && Labelled(row.Index) && !Labelled(last)));

        // A line or two of bare numbers above the column names are part of the preamble.
        int after = rows.FindIndex(first, row => !row.Cells.All(IsNumber));
        if (after - first is 1 or 2 && rows[after].Cells.All(IsLabel) && !rows[..first].Exists(row => row.Cells.All(IsLabel))
            && rows.FindIndex(after, row => row.Cells.All(IsNumber)) is > 0 and var later)
        {
            first = later;
        }

        bool unlikeSamples = rows.Skip(first + 1).Take(8).SelectMany(row => row.Cells)
            .Any(cell => cell.Length > 3 || cell.Contains('.', StringComparison.Ordinal));
        bool named = first > 0 && rows[first - 1].Cells.All(IsLabel);
        if (Cells.Length >= 4 && CountsColumns(rows[first].Cells) && unlikeSamples && !named)
        {
            return rows[first + 1].Index;
        }

        // A damaged first row must be reported, not taken for a header.
        while (first > 0 && rows[first - 1].Cells is var cells && LooksLikeSamples(cells)
            && !Dialect.Cells(head[rows[first - 1].Index]).Take(Cells[0] + 1)
                .Any(cell => IsLabel(cell) && !cell.Any(char.IsAsciiDigit)))
        {
            first--;
        }

        return rows[first].Index;
    }

    private static bool IsLabel(string cell) => IsLabel(cell.AsSpan());

    /// <summary>
    /// Tells "-0,25" from an index and an integer: the part after a decimal comma may begin with 0 and has no sign.
    /// </summary>
    private bool IsOneColumnWithDecimalCommas(List<string> head)
    {
        var lines = head.Skip(Start).Where(line => line.Length > 0 && !Dialect.IsComment(line)).ToList();
        return Dialect.Separator == ',' && Cells is [0, 1] && lines.TrueForAll(line => CommaNumber().IsMatch(line))
            && lines.Exists(line => OnlyADecimal().IsMatch(line));
    }

    /// <summary>A column of 987 and 1,024 may well count in thousands.</summary>
    private void RefuseGroupedDigits(List<string> head, string path)
    {
        var rows = head.Index().Skip(Start).Where(line => !Dialect.IsComment(line.Item))
            .Select(line => (line.Index, Cells: Row(line.Item))).ToList();
        var marked = rows.SelectMany(row => row.Cells)
            .Where(cell => IsNumber(cell) && cell.AsSpan().ContainsAny('.', ',')).ToList();
        bool decimalsShown = marked.Exists(cell => !Grouped().IsMatch(cell));
        for (int column = 0; column < Cells.Length && marked.Count > 0 && !decimalsShown; column++)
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

    [GeneratedRegex("^(n/?a|nan|null|none|missing|inf|infinity)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^\s*[-+]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]+)?\s*$")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(",0[0-9]|-0,")]
    private static partial Regex OnlyADecimal();

    [GeneratedRegex("^-?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Grouped();
}
