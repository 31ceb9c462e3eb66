namespace SyndromeMonitor.Storage.Text;

/// <summary>Finds the first line of samples, where lines above it may hold numbers too.</summary>
internal sealed class TableStart(List<string> head, TableShape shape)
{
    // Without comments and empty lines.
    private readonly List<Row> rows =
    [
        .. head.Index().Where(line => !Dialect.IsComment(line.Item)).Select(line => new Row(line.Index, shape.Row(line.Item)))
            .Where(row => row.Cells.Any(cell => cell.Length > 0)),
    ];

    /// <summary>The line's index in the head of the file.</summary>
    public int Find()
    {
        int first = PastNumbersAboveNames(FirstNumericRow());
        if (IsHeaderOfColumnNumbers(first))
        {
            return rows[first + 1].Line;
        }

        // A damaged first row must be reported, not taken for a header.
        while (first > 0 && IsDamagedSampleRow(rows[first - 1]))
        {
            first--;
        }

        return rows[first].Line;
    }

    /// <summary>Some scopes label a setting of each channel in a first cell, which the samples leave empty.</summary>
    private int FirstNumericRow()
    {
        bool IsLabelled(Row row) => TableShape.IsLabel(shape.Dialect.Cells(head[row.Line])[0]);
        bool labelsMarkSettings = shape.Cells[0] == 1 && !IsLabelled(rows.Last(row => row.IsNumbers));
        return rows.FindIndex(row => row.IsNumbers && !(labelsMarkSettings && IsLabelled(row)));
    }

    /// <summary>A line or two of bare numbers above the column names are part of the preamble.</summary>
    private int PastNumbersAboveNames(int first)
    {
        int after = rows.FindIndex(first, row => !row.IsNumbers);
        bool namesFollow = after - first is 1 or 2 && rows[after].IsLabels && !rows[..first].Exists(row => row.IsLabels);
        return namesFollow && rows.FindIndex(after, row => row.IsNumbers) is > 0 and var later ? later : first;
    }

    /// <summary>A row such as 0,1,2,3 above longer numbers is a header, as pandas writes it.</summary>
    private bool IsHeaderOfColumnNumbers(int index)
    {
        bool longerBelow = rows.Skip(index + 1).Take(8).SelectMany(row => row.Cells)
            .Any(cell => cell.Length > 3 || cell.Contains('.', StringComparison.Ordinal));
        bool namesAbove = index > 0 && rows[index - 1].IsLabels;
        bool wideEnough = shape.Cells.Length >= Math.Min(4, shape.Code.ChannelCount);
        return wideEnough && TableShape.CountsColumns(rows[index].Cells) && longerBelow && !namesAbove;
    }

    private bool IsDamagedSampleRow(Row row)
    {
        bool beginsWithWord = shape.Dialect.Cells(head[row.Line]).Take(shape.Cells[0] + 1)
            .Any(cell => TableShape.IsLabel(cell) && !cell.Any(char.IsAsciiDigit));
        return shape.LooksLikeSamples(row.Cells) && !beginsWithWord;
    }

    private sealed record Row(int Line, string[] Cells)
    {
        public bool IsNumbers => Cells.All(TextNumber.IsNumber);

        public bool IsLabels => Cells.All(cell => TableShape.IsLabel(cell));
    }
}
