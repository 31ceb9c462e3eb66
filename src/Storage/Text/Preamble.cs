using System.Text.RegularExpressions;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Text;

/// <summary>What the lines above a table, and the cells beside it, say: the columns' names and units, and remarks.</summary>
internal sealed partial class Preamble
{
    private const int MaxRowsWithRemarks = 64;
    private const int MaxLaterPeriods = 16;
    private readonly TableShape shape;
    private int laterPeriods;

    public Preamble(List<string> head, TableShape shape, string path)
    {
        this.shape = shape;
        string[] lines = [.. head.Take(shape.Start).Select(Dialect.Uncommented)];
        var rows = RowsAboveColumns(lines);
        var units = rows.Find(row => InTable(row.Cells).Count(IsUnit) >= Math.Max(1, shape.Cells.Length - 1));
        var names = rows.Where(row => row != units && AreNames(InTable(row.Cells)))
            .MaxBy(row => InTable(row.Cells).Count(shape.Code.IsChannelName));
        Headings = names?.Cells ?? [];
        HeadingLine = names is null ? null : head[names.Index];
        Names = InTable(Headings);
        Units = [.. Names.Zip(InTable(units?.Cells ?? []), UnitOf)];
        RefuseStrayChannelNames(lines, path);

        string[] others = [.. lines.Where((_, index) => index != names?.Index && index != units?.Index)];
        Remarks.AddRange(others.SelectMany(RemarksIn));
        Remarks.AddRange(others.Zip(others.Skip(1), PeriodsBeneath).SelectMany(periods => periods));
        if (names is not null && names.Index + 1 < head.Count)
        {
            // Some scopes put a heading beside the columns' names, and its value beneath.
            var headed = Beside(names.Cells).Zip(Beside(shape.Dialect.Cells(head[names.Index + 1])));
            Remarks.AddRange(headed.Where(pair => pair.First.Length > 0 && TextNumber.IsNumber(pair.Second))
                .Select(pair => new Remark("", pair.First, [pair.Second])));
        }

        foreach (string line in head.Skip(shape.Start).Take(MaxRowsWithRemarks))
        {
            Remarks.AddRange(
                Dialect.IsComment(line) ? RemarksIn(Dialect.Uncommented(line)) : Paired(Beside(shape.Dialect.Cells(line))));
        }
    }

    /// <summary>Empty for a column without a name.</summary>
    public string[] Names { get; }

    public string?[] Units { get; }

    /// <summary>The whole row of names, also above cells that hold no numbers.</summary>
    public string[] Headings { get; }

    /// <summary>That row as it is written, by which a repeated header is known.</summary>
    public string? HeadingLine { get; }

    public List<Remark> Remarks { get; } = [];

    /// <summary>Text among or after the samples may state the period too, and must then agree.</summary>
    public void AddLater(string line)
    {
        foreach (var period in PeriodPhrases.In(PeriodPhrases.Ungrouped(Dialect.Uncommented(line))))
        {
            if (laterPeriods < MaxLaterPeriods
                && !Remarks.Exists(known => known.Name == period.Name && known.Values.SequenceEqual(period.Values)))
            {
                Remarks.Add(period);
                laterPeriods++;
            }
        }
    }

    private static bool IsUnit(string cell) => TimeUnits.Seconds(cell) is not null || Unit().IsMatch(cell);

    private static string? UnitOf(string name, string unitCell) =>
        unitCell.Length > 0 ? unitCell.Trim('(', ')', '[', ']') : TimeUnits.Split(name).Unit;

    private static bool AreNames(string[] cells) => TableShape.CountsColumns(cells) || TableShape.CountsColumns(cells.Skip(1))
        || cells is [_, "1" or "2" or "3" or "4"] || !cells.Any(TextNumber.IsNumber);

    /// <summary>Reads cells as a name and its values.</summary>
    private static IEnumerable<Remark> Paired(string[] cells) =>
        cells.Where(cell => cell.Length > 0).ToArray() is [var name, _, ..] filled && TableShape.IsLabel(name)
            ? [new Remark("", name, filled[1..])]
            : [];

    /// <summary>The lines whose cells stand above the table's columns, the nearest first.</summary>
    private List<HeaderRow> RowsAboveColumns(string[] lines) =>
        [.. lines.Select((line, index) => Aligned(line) is { } cells ? new HeaderRow(index, cells) : null)
            .OfType<HeaderRow>().Reverse()];

    private string[] InTable(string[] cells) => [.. shape.Cells.Select(cell => cells.ElementAtOrDefault(cell) ?? "")];

    private string[] Beside(string[] cells) => [.. cells.Where((_, index) => Array.BinarySearch(shape.Cells, index) < 0)];

    /// <summary>
    /// The cells of a line that has one above every column, but perhaps an index. Headers need not use the table's
    /// separator.
    /// </summary>
    private string[]? Aligned(string line)
    {
        int width = shape.Cells[^1] + 1;
        foreach (var dialect in Dialect.All.Prepend(shape.Dialect))
        {
            string[] cells = dialect.Separator == ' '
                ? [.. dialect.Cells(SpaceBeforeUnit().Replace(line, "\u202F")).Select(cell => cell.Replace('\u202F', ' '))]
                : dialect.Cells(line);
            bool channels = cells.Count(shape.Code.IsChannelName) >= shape.Code.ChannelCount;

            // R leaves out the heading of its row names.
            cells = channels && cells.Length == width - 1 ? ["", .. cells] : cells;
            bool fits = dialect == shape.Dialect && dialect.Separator != ' ' ? cells.Length >= width : cells.Length == width;
            if (fits && (dialect == shape.Dialect || channels)
                && (channels || InTable(cells).Count(cell => cell.Length > 0) >= Math.Max(1, shape.Cells.Length - 1)))
            {
                return cells;
            }
        }

        return null;
    }

    private void RefuseStrayChannelNames(string[] lines, string path)
    {
        int line = Array.FindLastIndex(
            lines, text => shape.Dialect.Cells(text).Count(shape.Code.IsChannelName) >= shape.Code.ChannelCount);
        if (line >= 0 && shape.Cells.Length >= shape.Code.ChannelCount && !Names.Any(shape.Code.IsChannelName))
        {
            throw new InputException(
                $"{path}, line {line + 1}: " +
                $"it names the channels, but its cells do not stand above the {shape.Cells.Length} columns of numbers. " +
                "Give each column one name, and do not use commas both between cells and within numbers.");
        }
    }

    /// <summary>A row of settings' names may stand above a row of their values.</summary>
    private IEnumerable<Remark> PeriodsBeneath(string upper, string lower)
    {
        string[] names = shape.Dialect.Cells(upper);
        string[] values = shape.Dialect.Cells(lower);
        return names.Length == values.Length && !names.Any(TextNumber.IsNumber)
            ? names.Zip(values, (name, value) => new Remark("", name, [value]))
                .Where(remark => Labels.IsPeriodOrRate(remark.Name))
            : [];
    }

    private IEnumerable<Remark> RemarksIn(string line)
    {
        line = PeriodPhrases.Ungrouped(line);
        Remark[] periods = [.. PeriodPhrases.In(line)];
        return NamedValues(line).ExceptBy(periods.Select(period => period.Name), remark => remark.Name).Concat(periods);
    }

    private IEnumerable<Remark> NamedValues(string line)
    {
        bool spaced = shape.Dialect.Separator == ' ';
        Remark[] inCells = spaced ? [] : [.. Paired(shape.Dialect.Cells(line))];
        if (Assignment().Matches(line) is [_, ..] assignments && !inCells.Any(remark => Labels.IsPeriodOrRate(remark.Name)))
        {
            return assignments.Select(RemarkOf);
        }

        return spaced ? NameThenNumber().Matches(line).Select(RemarkOf) : inCells;

        static Remark RemarkOf(Match match) => new("", match.Groups["name"].Value.Trim(), [match.Groups["value"].Value.Trim()]);
    }

    [GeneratedRegex(@"^([munµμk]?V|volts?|[munµμ]?A|a\.?u\.?|arb\.?( ?units?)?|counts?|lsb|adu|[(\[].*[)\]])$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(@"\s+(?=[(\[])")]
    private static partial Regex SpaceBeforeUnit();

    [GeneratedRegex(
        @"(?<name>\p{L}[^:=,;\t""]{0,80})[:=][ \t,;""]*" +
        @"(?<value>[0-9]+,[0-9]+([eE][-+]?[0-9]+)?[^,;\t""]*|[^,;\t""]+)")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^\s*(?<name>\p{L}[^0-9]{0,80}?)\s+(?<value>[-+.0-9].*)$")]
    private static partial Regex NameThenNumber();

    private sealed record HeaderRow(int Index, string[] Cells);
}
