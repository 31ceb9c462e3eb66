using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Text;

/// <summary>
/// Divides a table's rows into shots: by columns that name them, where times start again, at repeated headers, by a stated
/// size, and at empty lines and comments if times jump there or the user asks for it.
/// </summary>
internal sealed partial class TextShots
{
    // Shorter blocks are a way to space a table.
    private const int MinBlockRows = 16;
    private readonly string path;
    private readonly int[] shotCells;
    private readonly string[] names;
    private readonly bool atBreaks;
    private readonly (long Count, long Rows)? statedSegments;
    private bool onlyByTimes = true;
    private long shotStart;
    private long lastBreak;
    private long? blockRows;
    private bool equalBlocks = true;

    /// <param name="head">The file's first lines.</param>
    /// <param name="shape">Where the table is.</param>
    /// <param name="preamble">Its headings.</param>
    /// <param name="wanted">Whether the user says that the table has an axis of shots.</param>
    /// <param name="path">For messages.</param>
    public TextShots(List<string> head, TableShape shape, Preamble preamble, bool wanted, string path)
    {
        this.path = path;
        var rows = head.Skip(shape.Start).Where(line => !Dialect.IsComment(line)).Select(shape.Dialect.Cells);

        // Beside nothing but times, a column such as "trace" is the signal.
        bool hasSignal = preamble.Names.Any(
            name => !Labels.IsShot(name) && !Labels.IsTime(name) && !Labels.IsIndex(name));
        string[] Column(int cell) => [.. rows.Select(row => row.ElementAtOrDefault(cell) ?? "").Where(text => text.Length > 0)];
        shotCells = [.. preamble.Headings.Index()
            .Where(heading => hasSignal && Labels.IsShot(heading.Item) && NamesShots(heading.Item, Column(heading.Index)))
            .Select(heading => heading.Index)];
        names = [.. shotCells.Select(_ => "")];
        atBreaks = wanted && shotCells.Length == 0;
        if (Segments().Match(string.Join('\n', head.Take(shape.Start))) is { Success: true } stated)
        {
            statedSegments = (long.Parse(stated.Groups[1].Value, null), long.Parse(stated.Groups[2].Value, null));
        }
    }

    /// <summary>Says so, if times divide the rows unequally. They are then one shot, for a user who ignores the times.</summary>
    public string? TimeFault { get; private set; }

    /// <summary>The length of the first shot, once a second has begun.</summary>
    public long? ShotRows { get; private set; }

    /// <summary>Says so, if empty lines or comments divide what was read as one shot into equal blocks.</summary>
    public string? Warning => ShotRows is null && equalBlocks && blockRows >= MinBlockRows && lastBreak > blockRows
        ? $"{path}: empty lines or comments divide it into {lastBreak / blockRows:N0} blocks of {blockRows:N0} rows, " +
            "which are read as one shot. If each is a shot, give --axes shot,tick."
        : null;

    public bool IsNamedIn(int cell) => shotCells.Contains(cell);

    /// <summary>An empty line or a comment follows this many rows.</summary>
    public void Break(long rows)
    {
        if (rows > lastBreak)
        {
            blockRows ??= rows;
            equalBlocks &= rows - lastBreak == blockRows;
            lastBreak = rows;
        }
    }

    /// <summary>Whether the line that follows this many rows is the first of a later shot.</summary>
    public bool BeginsShot(ReadOnlySpan<char> line, List<Range> cells, long rows, long number, TimeStep step, bool afterHeader)
    {
        // A script that appends to a file may repeat the header in the middle of a shot.
        bool afterBreak = lastBreak == rows;
        bool begins = (atBreaks && afterBreak) || (afterHeader && step != TimeStep.GoesOn && shotCells.Length == 0);
        for (int i = 0; i < shotCells.Length; i++)
        {
            var name = shotCells[i] < cells.Count ? line[cells[shotCells[i]]] : [];
            if (!name.IsEmpty && !name.SequenceEqual(names[i]))
            {
                names[i] = name.ToString();
                begins = true;
            }
        }

        onlyByTimes &= !begins || rows == 0;
        begins |= step == TimeStep.StartsAgain || (step == TimeStep.Jumps && afterBreak);
        if (begins && rows > 0)
        {
            EndShot(rows, number);
        }

        return begins;
    }

    public void End(long rows, long number)
    {
        Break(rows);
        if (ShotRows is not null)
        {
            EndShot(rows, number);
        }
        else if (statedSegments is { Count: > 1 } segments && segments.Count * segments.Rows == rows)
        {
            ShotRows = segments.Rows;
        }

        ShotRows = TimeFault is null ? ShotRows : null;
    }

    /// <summary>A column such as "record" that changes at the second row only counts rows, unless it repeats.</summary>
    private bool NamesShots(string heading, string[] cells)
    {
        if (cells is not [var first, var second, ..] || first == second)
        {
            return cells.Length > 1;
        }

        int again = Array.IndexOf(cells, first, 1);
        if (again > 0 && cells.Skip(again).SequenceEqual(cells.SkipLast(again)))
        {
            throw new InputException(
                $"{path}: the column \"{heading}\" changes on every row, and repeats after {again:N0}. " +
                "Sort the rows by shot, and within a shot by time.");
        }

        return false;
    }

    private void EndShot(long rows, long number)
    {
        ShotRows ??= rows;
        if (rows - shotStart != ShotRows)
        {
            TimeFault ??= $"near line {number}: " +
                $"the shot that ends there has {rows - shotStart:N0} rows, and the first has {ShotRows:N0}. " +
                "The shots of one file must be equally long.";
        }

        if (TimeFault is not null && !onlyByTimes)
        {
            throw new InputException($"{path}, {TimeFault}");
        }

        shotStart = rows;
    }

    // As LeCroy's scopes write it.
    [GeneratedRegex(@"\bSegments\W+([0-9]{1,9})\W+Segment ?Size\W+([0-9]{1,9})", RegexOptions.IgnoreCase)]
    private static partial Regex Segments();
}
