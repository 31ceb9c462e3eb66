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
    private readonly double[] rows = new double[Math.Max(1, (1 << 15) / columns.Length) * columns.Length * PartsOf(shape)];
    private readonly NumberLengths lengths = new();
    private readonly int clock = Clock(shape, columns);
    private int held;
    private char decimalMark;
    private bool afterHeader;

    public long Rows { get; private set; }

    /// <summary>The doubles kept for each cell: in a table with complex numbers, a real and an imaginary part.</summary>
    public int Parts { get; } = PartsOf(shape);

    public RowLabels RowLabels { get; } = new();

    /// <summary>The number that the file ends in, if it is shorter than those before it.</summary>
    public (long Line, string Text)? CutNumber { get; private set; }

    /// <summary>The first line of the text that follows the samples.</summary>
    public (long Line, string Text)? Footer { get; private set; }

    public void Read(LineReader lines, Action<double> progress)
    {
        while (lines.TryRead(out var line))
        {
            if (Dialect.IsComment(line))
            {
                shots.Break(Rows);
                AddText(line, lines.Number);
            }
            else if (lines.Number > shape.Start)
            {
                var samples = line.IndexOf(" #") is > 0 and var remark && !line.Contains('"') ? line[..remark] : line;
                AddLine(samples, lines.Number, mayBeCut: lines.LacksEnd && samples.Length == line.Length);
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

    private static int PartsOf(TableShape shape) => shape.HasComplexNumbers ? 2 : 1;

    /// <summary>The column of times, or else of row numbers; -1 if there is none. A sawtooth on a channel is neither.</summary>
    private static int Clock(TableShape shape, TextColumn[] columns)
    {
        int times = Array.FindIndex(columns, column => column.IsTime);
        bool spare = columns.Length > 1 && (shape.Code.HasTwoChannels() || columns.Length % shape.Code.ChannelCount != 0);
        int found = times < 0 && spare ? Array.FindIndex(columns, column => column.MayBeClock) : times;
        return shape.IsMatrix ? -1 : found;
    }

    private void AddText(ReadOnlySpan<char> line, long number)
    {
        if (number > shape.Start)
        {
            preamble.AddLater(line.ToString());
        }
    }

    private void AddLine(ReadOnlySpan<char> line, long number, bool mayBeCut)
    {
        shape.Dialect.Split(line, cells);
        var row = rows.AsSpan(held, columns.Length * Parts);
        int numbers = 0;
        int filled = 0;
        for (int i = 0; i < columns.Length; i++)
        {
            var cell = Cell(line, shape.Cells[i]);
            numbers += Parse(cell, row.Slice(i * Parts, Parts)) ? 1 : 0;
            filled += cell.IsEmpty ? 0 : 1;
        }

        if (filled == 0)
        {
            shots.Break(Rows);
            return;
        }

        bool isHeading = line.SequenceEqual(preamble.HeadingLine);
        if (isHeading || (numbers < columns.Length && TableShape.IsLabel(Cell(line, 0)) && (numbers == 0 || shape.Cells[0] == 0)))
        {
            Footer ??= (number, line[..Math.Min(60, line.Length)].ToString());
            afterHeader |= isHeading;
            AddText(line, number);
            return;
        }

        Footer = afterHeader ? null : Footer;
        CheckRow(line, number);
        var step = clock < 0 ? TimeStep.Unknown : columns[clock].StepTo(row[clock * Parts]);
        if (shots.BeginsShot(line, cells, Rows, number, step, afterHeader && !shape.IsMatrix))
        {
            Array.ForEach(columns, column => column.BeginShot());
        }

        if (shape.IsMatrix && shape.Cells[0] > 0)
        {
            RowLabels.Add(Cell(line, shape.LabelCell), number);
        }

        for (int i = 0; i < columns.Length; i++)
        {
            AddCell(columns[i], Cell(line, shape.Cells[i]), row[i * Parts], number);
        }

        CheckLastNumber(line, number, mayBeCut);
        afterHeader = false;
        held += row.Length;
        Rows++;
    }

    /// <summary>Leaves NaN for a cell that is no number.</summary>
    private static bool Parse(ReadOnlySpan<char> cell, Span<double> parts)
    {
        parts[^1] = 0;
        bool isNumber = TextNumber.TryParse(cell, out parts[0])
            || (parts.Length == 2 && ComplexNumber.TryParse(cell, out parts[0], out parts[1], out _));
        parts[0] = isNumber ? parts[0] : double.NaN;
        return isNumber;
    }

    private void CheckLastNumber(ReadOnlySpan<char> line, long number, bool mayBeCut)
    {
        // A matrix has few rows, but each holds numbers of one kind.
        for (int i = shape.IsMatrix ? 0 : columns.Length; i < columns.Length - 1; i++)
        {
            lengths.Add(Cell(line, shape.Cells[i]));
        }

        var last = Cell(line, shape.Cells[^1]);
        if (mayBeCut && cells.Count == shape.Cells[^1] + 1 && line.EndsWith(last) && lengths.LooksCut(last))
        {
            CutNumber = (number, last[..Math.Min(60, last.Length)].ToString());
        }

        lengths.Add(last);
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
        if (Parts == 2 && ComplexNumber.TryParse(cell, out _, out _, out var realText))
        {
            column.IsComplex = true;
            column.Add(value, realText, line);
            return;
        }

        char mark = cell.IndexOfAny('.', ',') is >= 0 and var at ? cell[at] : decimalMark;
        if (double.IsNaN(value) && !TextNumber.TryParse(cell, out _))
        {
            string remedy = column.IsTime ? "" : " Write nan for a sample that is missing.";
            column.Reject(line, cell, $"where a number must be.{remedy}");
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
        scratch.Write((Rows * columns.Length * Parts - held) * sizeof(double), MemoryMarshal.AsBytes(rows.AsSpan(0, held)));
        held = 0;
    }
}
