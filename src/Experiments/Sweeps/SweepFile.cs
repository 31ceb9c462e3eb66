using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using nietras.SeparatedValues;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>
/// A sweep's CSV file. The version is the last column and one character wide, so a row that a kill cut short lacks it.
/// </summary>
internal static class SweepFile
{
    private const int MaxLineLength = 1 << 16;

    public static string Header(SweepResults sweep) => Line(
    [
        .. sweep.Keys, "seed", "shard", "sample_period", "storage_ticks", .. sweep.Format.Counters.Select(ColumnOf), "settings",
        "version",
    ]);

    public static string Line(SweepRow row, SweepResults sweep) => Line(
    [
        .. row.Values, Text(row.Seed), row.Shard.ToString(), Text(row.SamplePeriod), Text(row.StorageTicks),
        .. sweep.Format.Counters.Select(counter => Text(row.Counts[counter])), sweep.Settings, sweep.Format.Version,
    ]);

    /// <summary>One line of CSV, with its end.</summary>
    public static string Line(IReadOnlyList<string> cells)
    {
        using var writer = Sep.New(',').Writer(options => options with { WriteHeader = false, Escape = true }).ToText();
        using (var row = writer.NewRow())
        {
            for (int column = 0; column < cells.Count; column++)
            {
                row[column].Set(cells[column]);
            }
        }

        return writer.ToString().TrimEnd('\r', '\n') + "\n";
    }

    public static string Text(IFormattable number) => number.ToString(null, CultureInfo.InvariantCulture);

    public static void Write(string path, SweepResults results) =>
        WholeFile.WriteText(path, Header(results) + string.Concat(results.Rows.Select(row => Line(row, results))));

    /// <summary>Reads every whole row. A last one that was cut short is left out, and reported.</summary>
    public static SweepResults Read(string path, out bool cutShort)
    {
        using var text = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        string first = NextLine(text, path, out _) ?? "";
        char separator = ",;\t".MaxBy(candidate => first.Count(letter => letter == candidate));
        string[] header = Cells(first, separator);
        if (!header.Contains("version") || !header.Contains("settings"))
        {
            throw new InputException(
                $"{path} is not the file of a sweep, whose first line names columns such as seed, shots and version.");
        }

        string[] keys = [.. header.Where(name => name.Contains('.', StringComparison.Ordinal))];
        var format = header.Contains(ColumnOf(Counter.Corrections)) ? SweepFormat.Correcting : SweepFormat.Detecting;
        SweepResults? results = null;
        cutShort = false;
        for (int number = 2; NextLine(text, path, out bool ended) is { } line; number++)
        {
            string[] cells = Cells(line, separator);
            cutShort = !ended && cells.ElementAtOrDefault(Array.IndexOf(header, "version")) is null or "";
            if (cutShort || cells.All(cell => cell.Length == 0) || cells.SequenceEqual(header))
            {
                continue;
            }

            try
            {
                string Cell(string name) =>
                    cells.ElementAtOrDefault(Array.IndexOf(header, name)) ?? throw new InputException($"It has no {name}.");
                var row = Parse(keys, format, Cell);
                results ??= new SweepResults(keys, Cell("settings")) { Format = format };
                results.Add(Cell("settings") == results.Settings
                    ? row
                    : throw new InputException("Its settings differ from those of the first row."));
            }
            catch (InputException problem)
            {
                throw new InputException($"{path}, line {number}: {problem.Message}", problem);
            }
        }

        return results ?? new SweepResults(keys, "") { Format = format };
    }

    private static SweepRow Parse(string[] keys, SweepFormat format, Func<string, string> cell)
    {
        T Number<T>(string name)
            where T : INumber<T>
        {
            var style = typeof(T) == typeof(double) ? NumberStyles.Float : NumberStyles.None;
            if (T.TryParse(cell(name), style, CultureInfo.InvariantCulture, out var value)
                && T.IsFinite(value) && !T.IsNegative(value))
            {
                return value;
            }

            throw new InputException($"{name} is '{cell(name)}', and must be a number as the sweep wrote it, unrounded.");
        }

        if (cell("version") != format.Version)
        {
            throw new InputException(
                $"Its version is '{cell("version")}', and this release reads these columns as version {format.Version}.");
        }

        var counts = new SweepCounts();
        foreach (var counter in format.Counters)
        {
            counts[counter] = Number<long>(ColumnOf(counter));
        }

        var shard = Shard.Parse(cell("shard"))
            ?? throw new InputException($"shard is '{cell("shard")}', and must be like '1 of 4'.");
        return format.IsConsistent(counts)
            ? new SweepRow([.. keys.Select(cell)], Number<ulong>("seed"), shard, Number<double>("sample_period"),
                Number<long>("storage_ticks"), counts)
            : throw new InputException("Its counts contradict each other.");
    }

    // By hand, to bound the length of a line and to know whether the last one was ended.
    private static string? NextLine(TextReader text, string path, out bool ended)
    {
        var line = new StringBuilder();
        int letter;
        while ((letter = text.Read()) is not (-1 or '\n' or '\r'))
        {
            if (line.Length == MaxLineLength)
            {
                throw new InputException($"{path} is not the file of a sweep: a line is longer than {MaxLineLength} characters.");
            }

            line.Append((char)letter);
        }

        if (letter == '\r' && text.Peek() == '\n')
        {
            text.Read();
        }

        ended = letter != -1;
        return ended || line.Length > 0 ? line.ToString() : null;
    }

    private static string[] Cells(string line, char separator)
    {
        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.All }).FromText(line);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    private static string ColumnOf(Counter counter) => JsonNamingPolicy.SnakeCaseLower.ConvertName(counter.ToString());
}
