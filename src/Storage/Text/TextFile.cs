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

    // A wider table is a matrix, with time along its rows.
    private const int MaxColumns = 64;

    /// <summary>Raw samples may look like text, so --dtype rules it out.</summary>
    public static bool Recognises(InputFile input) =>
        input.Options.Raw.Type is null && TextEncoding.Detect(input.Start) is not null;

    public static void Read(InputFile input, ArrayFile file)
    {
        var (bytes, start, options) = input;
        var encoding = TextEncoding.Detect(start)!;
        var head = Head(bytes, encoding);
        var shape = TableShape.Find(head, file.Path);
        var preamble = new Preamble(head, shape, file.Path);
        TextColumn[] columns = [.. preamble.Names.Select((name, index) => new TextColumn(name, preamble.Units[index], index))];
        var scratch = file.Own(ByteFile.Scratch(file.Path));
        bool shotsWanted = columns.Length <= MaxColumns
            && options.Axes?.Contains("shot", StringComparison.OrdinalIgnoreCase) == true;
        var shots = new TextShots(head, shape, preamble, shotsWanted, file.Path);
        var table = new TableReader(shape, preamble, columns, shots, scratch);
        using (var lines = new LineReader(bytes, encoding))
        {
            table.Read(lines, options.Progress);
        }

        file.Format = $"text ({encoding.WebName}, separated by {shape.Dialect.Name}, samples from line {shape.Start + 1})";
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

        if (columns.Length > MaxColumns)
        {
            file.Remarks.AddRange(table.RowLabels.Count == table.Rows ? [new Remark("", "rows", [.. table.RowLabels])] : []);
            AddMatrix(file, columns, new FlatData(scratch, 0, [table.Rows, columns.Length], sizeof(double)));
            return;
        }

        file.Warnings.AddRange(shots.Warning is { } warning ? [warning] : []);
        long[] lengths = shots.ShotRows is { } ticks ? [table.Rows / ticks, ticks] : [table.Rows];
        var data = new FlatData(scratch, 0, lengths, columns.Length * sizeof(double));
        AddColumns(file, columns, index => shots.IsNamedIn(shape.Cells[index]), data);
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
        return TableShape.LooksLikeSamples(above) && !above.SequenceEqual(preamble.Names);
    }

    private static void AddMatrix(ArrayFile file, TextColumn[] columns, FlatData data) =>
        file.Arrays.Add(new StoredArray("", data.Lengths, "numbers")
        {
            Number = NumberType.Double,
            Open = () => Planes(file, columns.FirstOrDefault(column => column.Fault is not null), data, 0),
        });

    private static void AddColumns(ArrayFile file, TextColumn[] columns, Predicate<int> namesShots, FlatData data)
    {
        // Ramps from a signal generator rise as evenly as times do, but leave no other columns for the channels.
        int channels = columns.Length >= ChannelNames.All.Count ? ChannelNames.All.Count : 1;
        if (Array.TrueForAll(columns, column => column.Steps.AreEven))
        {
            Array.ForEach(columns[^channels..], column => column.MayCountRows = false);
        }

        var duplicates = columns.Index().GroupBy(column => column.Item.Name).Where(group => group.Count() > 1);
        foreach (var (index, column) in duplicates.SelectMany(group => group).ToList())
        {
            column.Name = ChannelNames.IsExactly(column.Name) ? column.Name : $"column {index + 1}";
        }

        foreach (var (index, column) in columns.Index())
        {
            bool isCoordinate = namesShots(index) || column.IsCoordinate;
            file.Arrays.Add(new StoredArray(column.Name, data.Lengths, isCoordinate ? "times or counts" : "numbers")
            {
                Number = NumberType.Double,
                Unit = column.Unit,
                IsColumn = true,
                IsCoordinate = isCoordinate,
                AxisNames = data.Lengths.Length == 1 ? ["tick"] : ["shot", "tick"],
                Open = () => Planes(file, column, data, index * sizeof(double)),
            });
            if (column.MarksTicks && !namesShots(index))
            {
                file.Periods.Add(column.Period);
                file.TimeFault ??= column.Fault ?? column.Steps.Explain(column.Name, "line");
            }
        }
    }

    private static Plane[] Planes(ArrayFile file, TextColumn? column, FlatData data, int byteOffset) => column?.Fault is { } fault
        ? throw new InputException($"{file.Path}, {fault}")
        : [new Plane(data, NumberType.Double, byteOffset)];
}
