using System.Text;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Text;

/// <summary>Reads a table of numbers as scopes, spreadsheets and scripts save it.</summary>
internal static class TextFile
{
    public const int HeadLines = 2000;
    private const int HeadChars = 1 << 20;

    // Bare samples may look like text, but not like this many rows of numbers.
    private const int RowsToBeSure = 4;

    public static bool Recognises(InputFile input) =>
        TextEncoding.Detect(input.Start) is { } encoding && ForeignFormats.Find(input.Start) is not { IsCertain: true }
        && (input.Options.Raw.Type is null || (!input.InsistsOnRaw && HasTable(input, encoding)));

    public static void Read(InputFile input, ArrayFile file)
    {
        var (bytes, start, options) = input;
        var encoding = TextEncoding.Detect(start)!;
        var head = Head(bytes, encoding);
        var shape = TableShape.Find(head, file.Code, file.Path);
        var preamble = new Preamble(head, shape, file.Path);
        TextColumn[] columns = [.. preamble.Names.Select((name, index) => new TextColumn(name, preamble.Units[index], index))];
        var scratch = file.Own(ByteFile.Scratch(file.Path));
        bool shotsWanted = !shape.IsMatrix && options.Axes?.Contains("shot", StringComparison.OrdinalIgnoreCase) == true;
        var shots = new TextShots(head, shape, preamble, shotsWanted, file.Path);
        var table = new TableReader(shape, preamble, columns, shots, scratch);
        using (var lines = new LineReader(bytes, encoding))
        {
            table.Read(lines, options.Progress);
        }

        string from = $"line {shape.Start + 1}{(shape.IsMatrix && shape.Cells[0] > 0 ? $", cell {shape.Cells[0] + 1}" : "")}";
        file.Format = $"text ({encoding.WebName}, separated by {shape.Dialect.Name}, samples from {from})";
        file.ChecksOwnTimes = true;
        file.Remarks.AddRange(preamble.Remarks);
        if (SkipsRowOfNumbers(head, shape, preamble))
        {
            file.Warnings.Add($"{file.Path}, line {shape.Start}: it begins with a word, so it is not taken for samples.");
        }

        if (table.Footer is { } footer)
        {
            file.Warnings.Add($"{file.Path}, line {footer.Line}: the text from \"{footer.Text}\" on is not taken for samples.");
        }

        if (table.CutNumber is { } cut)
        {
            file.Warnings.Add(
                $"{file.Path}, line {cut.Line}: the last line has no end, and its last number, {cut.Text}, is shorter than " +
                "those before it. If the file was cut short, that sample is wrong: remove the line.");
        }

        int cellBytes = table.Parts * sizeof(double);
        if (shape.IsMatrix)
        {
            long[] rows = table.RowLabels.Shots(file.Path) is { } rounds ? [rounds, table.Rows / rounds] : [table.Rows];
            file.Remarks.AddRange(table.RowLabels.OfShot is [_, ..] labels ? [new Remark("", "rows", labels)] : []);
            AddMatrix(file, columns, new FlatData(scratch, 0, [.. rows, columns.Length], cellBytes));
            return;
        }

        file.TimeFault = shots.TimeFault;
        file.Warnings.AddRange(shots.Warning is { } warning ? [warning] : []);
        long[] lengths = shots.ShotRows is { } ticks ? [table.Rows / ticks, ticks] : [table.Rows];
        var data = new FlatData(scratch, 0, lengths, columns.Length * cellBytes);
        AddColumns(file, columns, index => shots.IsNamedIn(shape.Cells[index]), data);
    }

    private static bool HasTable(InputFile input, Encoding encoding)
    {
        try
        {
            var head = Head(input.Bytes, encoding);
            var shape = TableShape.Find(head, input.Options.Code, input.Bytes.Name);
            int rows = head.Count(line => shape.Row(line).All(TextNumber.IsNumber));
            return rows >= RowsToBeSure && 2 * rows >= head.Count - shape.Start;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static List<string> Head(ByteFile bytes, Encoding encoding)
    {
        using var lines = new LineReader(bytes, encoding);
        List<string> head = [];
        long chars = 0;
        while (head.Count < HeadLines && (chars < HeadChars || head.Count < 4) && lines.TryRead(out var line))
        {
            chars += line.Length;
            head.Add(line.ToString());
        }

        return head;
    }

    /// <summary>Whether the line above the table looks like samples, and is not its header.</summary>
    private static bool SkipsRowOfNumbers(List<string> head, TableShape shape, Preamble preamble)
    {
        if (shape.Start == 0 || shape.Cells[0] != 0 || Dialect.IsComment(head[shape.Start - 1]))
        {
            return false;
        }

        string[] above = shape.Row(head[shape.Start - 1]);
        return shape.LooksLikeSamples(above) && !above.SequenceEqual(preamble.Names);
    }

    private static void AddMatrix(ArrayFile file, TextColumn[] columns, FlatData data)
    {
        bool complex = Array.Exists(columns, column => column.IsComplex);
        file.Arrays.Add(new StoredArray("", data.Lengths, complex ? "complex numbers" : "numbers")
        {
            Number = NumberType.Double,
            Complex = complex,
            AxisNames = data.Lengths.Length == 3 ? ["shot", "channel", "tick"] : null,
            Open = () => Planes(file, Array.Find(columns, column => column.Fault is not null), data, complex, 0),
        });
    }

    private static void AddColumns(ArrayFile file, TextColumn[] columns, Predicate<int> namesShots, FlatData data)
    {
        // Ramps from a signal generator rise as evenly as times do, but leave no other columns for the channels.
        int channels = columns.Length >= file.Code.ChannelCount ? file.Code.ChannelCount : 1;
        if (Array.TrueForAll(columns, column => column.Steps.AreEven))
        {
            Array.ForEach(columns[^channels..], column => column.MayCountRows = false);
        }

        var duplicates = columns.Index().GroupBy(column => column.Item.Name).Where(group => group.Count() > 1);
        foreach (var (index, column) in duplicates.SelectMany(group => group).ToList())
        {
            column.Name = file.Code.IsChannelName(column.Name) ? column.Name : $"column {index + 1}";
        }

        foreach (var (index, column) in columns.Index())
        {
            bool isCoordinate = namesShots(index) || column.IsCoordinate;
            bool complex = column.IsComplex && !isCoordinate;
            string numbers = complex ? "complex numbers" : "numbers";
            file.Arrays.Add(new StoredArray(column.Name, data.Lengths, isCoordinate ? "times or counts" : numbers)
            {
                Complex = complex,
                Number = NumberType.Double,
                Unit = column.Unit,
                IsColumn = true,
                IsCoordinate = isCoordinate,
                AxisNames = data.Lengths.Length == 1 ? ["tick"] : ["shot", "tick"],
                Open = () => Planes(file, column, data, complex, index * (data.ElementBytes / columns.Length)),
            });
            if (column.MarksTicks && !namesShots(index))
            {
                file.Periods.Add(column.Period);
                file.TimeFault ??= column.Fault ?? column.Steps.Explain(column.Name, "line");
            }
        }
    }

    private static Plane[] Planes(ArrayFile file, TextColumn? column, FlatData data, bool complex, int byteOffset) =>
        column?.Fault is { } fault
            ? throw new InputException($"{file.Path}, {fault}")
            : Plane.Of(data, NumberType.Double, complex, byteOffset);
}
