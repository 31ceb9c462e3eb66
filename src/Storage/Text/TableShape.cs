using System.Text.RegularExpressions;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Text;

/// <summary>Where the table of numbers lies in a text file, judged from its first lines.</summary>
/// <param name="Code">The code whose channels are looked for.</param>
/// <param name="Dialect">The way to split lines that finds the most numbers.</param>
/// <param name="Cells">The cells that hold a number on most lines.</param>
/// <param name="Start">The index of the first line of samples.</param>
internal sealed partial record TableShape(Code Code, Dialect Dialect, int[] Cells, int Start)
{
    private const int MaxColumns = 64;

    /// <summary>Whether it is so wide that time runs along its rows.</summary>
    public bool IsMatrix { get; private init; }

    /// <summary>The cell that may name a row of a matrix.</summary>
    public int LabelCell { get; init; }

    public bool HasComplexNumbers { get; private init; }

    public static TableShape Find(List<string> head, Code code, string path)
    {
        var readings = Dialect.All.Select(dialect => (Dialect: dialect, Usual: UsualCells(head, dialect))).ToList();
        var (dialect, (cells, _)) = readings.MaxBy(reading => (long)reading.Usual.Cells.Length * reading.Usual.Lines);
        if (cells.Length == 0)
        {
            throw NoTable(path);
        }

        var shape = new TableShape(code, dialect, cells, 0);
        shape = shape with { Start = new TableStart(head, shape).Find() };
        if (!head.Skip(shape.Start).Any(shape.HasNumber))
        {
            throw NoTable(path);
        }

        if (shape.IsOneColumnWithDecimalCommas(head))
        {
            return shape with { Dialect = new Dialect(';'), Cells = [0] };
        }

        shape = shape with { Cells = [.. cells.Union(shape.PartlyNumericCells(head)).Order()] };
        shape = shape.Cells.Length > MaxColumns ? RowFields.Without(head, shape) with { IsMatrix = true } : shape;
        DigitGrouping.RefuseIfAmbiguous(head, shape, path);
        var samples = head.Skip(shape.Start).Where(line => line.AsSpan().ContainsAny('i', 'j') && !Dialect.IsComment(line));
        return shape with { HasComplexNumbers = samples.SelectMany(shape.Row).Any(ComplexNumber.IsComplex) };
    }

    /// <summary>Whether the cells are 0, 1, 2 and so on, or 1, 2, 3: numbers that may be a header.</summary>
    public static bool CountsColumns(IEnumerable<string> cells) => cells.ToList() is [var first and ("0" or "1"), _, ..] all
        && all.SequenceEqual(Enumerable.Range(first[0] - '0', all.Count).Select(number => $"{number}"));

    /// <summary>Whether a cell is a word, and neither a number nor a way to write a missing or damaged one.</summary>
    public static bool IsLabel(ReadOnlySpan<char> cell) =>
        cell is [var first, ..] && (char.IsLetter(first) || "`*=_~".Contains(first) || cell is ['-', '-', ..])
        && !IsMissing(cell);

    public static bool IsMissing(ReadOnlySpan<char> cell) => Missing().IsMatch(cell);

    /// <summary>Whether a row's cells are mostly numbers, and not those of a scope's channels.</summary>
    public bool LooksLikeSamples(string[] cells)
    {
        // Of two columns, one damaged number leaves no majority. A single digit numbers a column, and a period is a setting.
        if (Code.HasTwoChannels() && cells is [var first, _])
        {
            return cells.Any(cell => cell.Length > 1 && TextNumber.IsNumber(cell)) && !Labels.IsPeriodOrRate(first);
        }

        return 2 * cells.Count(TextNumber.IsNumber) >= Math.Max(3, cells.Length) && !CountsColumns(cells.Skip(1));
    }

    /// <summary>The table's cells of a line; empty where the line has none.</summary>
    public string[] Row(string line)
    {
        string[] all = Dialect.Cells(line);
        return [.. Cells.Select(cell => all.ElementAtOrDefault(cell) ?? "")];
    }

    public bool HasNumber(string line) => !Dialect.IsComment(line) && Row(line).Any(TextNumber.IsNumber);

    private static InputException NoTable(string path) => new(
        $"{path} looks like text, but has no table of numbers that begins by line {TextFile.HeadLines:N0}. " +
        "If it is binary samples that only look so, give --dtype.");

    private static int[] NumericCells(string[] cells) =>
        [.. cells.Index().Where(cell => TextNumber.IsNumber(cell.Item)).Select(cell => cell.Index)];

    private static (int[] Cells, int Lines) UsualCells(List<string> head, Dialect dialect)
    {
        var rows = head.Where(line => !Dialect.IsComment(line))
            .Select(line => NumericCells(dialect.Cells(line)))
            .Where(cells => cells.Length > 0).Reverse();
        var usual = rows.GroupBy(cells => string.Join(',', cells)).MaxBy(alike => (long)alike.Count() * alike.First().Length);
        return (usual?.First() ?? [], usual?.Count() ?? 0);
    }

    /// <summary>Columns with many unreadable numbers. They are kept, so that the first of those gets reported.</summary>
    private IEnumerable<int> PartlyNumericCells(List<string> head)
    {
        var rows = head.Skip(Start).Where(HasNumber).Select(Dialect.Cells).ToList();
        return Enumerable.Range(0, rows.Min(row => row.Length))
            .Where(cell => rows.TrueForAll(row => row[cell].Any(char.IsDigit))
                && 8 * rows.Count(row => TextNumber.IsNumber(row[cell])) >= rows.Count);
    }

    /// <summary>
    /// Tells "-0,25" from an index and an integer: the part after a decimal comma may begin with 0 and has no sign.
    /// </summary>
    private bool IsOneColumnWithDecimalCommas(List<string> head)
    {
        var lines = head.Skip(Start).Where(line => line.Length > 0 && !Dialect.IsComment(line)).ToList();
        return Dialect.Separator == ',' && Cells is [0, 1] && lines.TrueForAll(line => CommaNumber().IsMatch(line))
            && lines.Exists(line => OnlyADecimal().IsMatch(line));
    }

    [GeneratedRegex("^(n/?a|nan|null|none|missing|inf|infinity)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^\s*[-+]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]+)?\s*$")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(",0[0-9]|-0,")]
    private static partial Regex OnlyADecimal();
}
