using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Text;

/// <summary>
/// Turns the lines of a table into rows of doubles in a scratch file. No line among the samples is skipped in silence.
/// </summary>
internal sealed class TableReader(TableShape shape, Preamble preamble, TextColumn[] columns, TextShots shots, ByteFile scratch)
{
    private readonly List<Range> cells = [];
    private readonly double[] rows = new double[Math.Max(1, (1 << 15) / columns.Length) * columns.Length];
    private int held;
    private char decimalMark;

    public long Rows { get; private set; }

    /// <summary>What stands before the first rows' numbers, which in a matrix may name the channels.</summary>
    public List<string> RowLabels { get; } = [];

    /// <summary>The first line of the text that follows the samples.</summary>
    public (long Line, string Text)? Footer { get; private set; }

    public void Read(LineReader lines, Action<double> progress)
    {
        while (lines.TryRead(out var line))
        {
            if (Dialect.IsComment(line))
            {
                shots.Break(Rows);
            }
            else if (lines.Number > shape.Start)
            {
                AddLine(line.IndexOf(" #") is > 0 and var remark && !line.Contains('"') ? line[..remark] : line, lines.Number);
            }

            if (held == rows.Length)
            {
                Flush();
                progress(lines.FractionRead);
            }
        }

        Flush();
        shots.End(Rows, lines.Number - 1);
    }

    private void AddLine(ReadOnlySpan<char> line, long number)
    {
        shape.Dialect.Split(line, cells);
        var row = rows.AsSpan(held, columns.Length);
        int numbers = 0;
        int filled = 0;
        for (int i = 0; i < row.Length; i++)
        {
            var cell = Cell(line, shape.Cells[i]);
            bool isNumber = TextNumber.TryParse(cell, out row[i]);
            numbers += isNumber ? 1 : 0;
            filled += cell.IsEmpty ? 0 : 1;
            row[i] = isNumber ? row[i] : double.NaN;
        }

        if (filled == 0)
        {
            shots.Break(Rows);
            return;
        }

        if (numbers < row.Length && TableShape.IsLabel(Cell(line, 0)) && (numbers == 0 || shape.Cells[0] == 0))
        {
            Footer ??= (number, line[..Math.Min(60, line.Length)].ToString());
            return;
        }

        CheckRow(line, number);
        if (shots.BeginsShot(line, cells, Rows, number))
        {
            Array.ForEach(columns, column => column.Steps.Restart());
        }

        if (shape.Cells[0] > 0 && Rows < 2 * ChannelNames.All.Count)
        {
            RowLabels.Add(Cell(line, 0).ToString());
        }

        for (int i = 0; i < row.Length; i++)
        {
            AddCell(columns[i], Cell(line, shape.Cells[i]), row[i], number);
        }

        held += row.Length;
        Rows++;
    }

    private void CheckRow(ReadOnlySpan<char> line, long number)
    {
        if (Footer is { } text)
        {
            throw new InputException(
                $"{scratch.Name}, line {text.Line}: \"{text.Text}\" is no row of samples, yet samples go on at line {number}. " +
                "Mend that line, or begin it with # if it is a remark.");
        }

        int beyond = shape.Cells[^1] + 1;
        if (beyond >= preamble.Headings.Length && TextNumber.TryParse(Cell(line, beyond), out _))
        {
            throw new InputException(
                $"{scratch.Name}, line {number}: it has more numbers than the {columns.Length} of the other lines.");
        }
    }

    private void AddCell(TextColumn column, ReadOnlySpan<char> cell, double value, long line)
    {
        char mark = cell.IndexOfAny('.', ',') is >= 0 and var at ? cell[at] : decimalMark;
        if (double.IsNaN(value) && !TextNumber.TryParse(cell, out _))
        {
            column.Reject(line, cell, "where a number must be. Write nan for a sample that is missing.");
        }
        else if (decimalMark != default && mark != decimalMark && DigitGrouping.IsPossible(cell))
        {
            column.Reject(line, cell,
                $"but earlier numbers have '{decimalMark}' for their decimal mark. Use one mark, and no digit grouping.");
        }
        else
        {
            decimalMark = decimalMark == default || mark == '.' ? mark : decimalMark;
            column.Add(value, cell, line);
        }
    }

    private ReadOnlySpan<char> Cell(ReadOnlySpan<char> line, int index) => index < cells.Count ? line[cells[index]] : [];

    private void Flush()
    {
        scratch.Write((Rows * columns.Length - held) * sizeof(double), MemoryMarshal.AsBytes(rows.AsSpan(0, held)));
        held = 0;
    }
}
