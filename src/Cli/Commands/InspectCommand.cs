using System.CommandLine;
using Spectre.Console;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;
using SyndromeMonitor.Storage.Recordings;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class InspectCommand()
    : CliCommand("inspect", "Lists what a file holds, and how it would be read as shots, ticks and channels.")
{
    private const int MostRows = 60;
    private const int MostValueChars = 70;
    private const long LevelTicks = 1 << 20;

    // Levels take only the first ticks, but a compressed file is unpacked whole.
    private const long MostTicksForLevels = 1 << 25;

    private readonly TraceArguments traces = new();

    public override IEnumerable<Symbol> Symbols => traces.Symbols;

    public override IEnumerable<Example> Examples =>
    [
        new("List the datasets of a file", "inspect run.h5"),
        new("Try a type and shape on raw binary", "inspect adc.bin --dtype i16 --shape 48,2000,4"),
    ];

    public override int Run(Invocation run)
    {
        foreach (string path in traces.Paths(run))
        {
            if (RecordedConfig.Load(path, run) is { } config)
            {
                ShowRecording(run, path, config);
            }
            else
            {
                ShowArrays(run, path, run.LoadUnchecked());
            }
        }

        return 0;
    }

    private static void ShowRecording(Invocation run, string path, Config config)
    {
        var survey = run.WithProgress("Reading", progress => new RecordingSurvey(path, config.Input().Columns, progress));
        Facts(run, [.. NameAndSize(path), ("Code", config.Code.Name), .. survey.Facts()]);
        run.Out.WriteLine($"\nRecorded with:\n{Show.Printable(RecordingReader.ReadConfiguration(path) ?? "unknown")}");
    }

    private void ShowArrays(Invocation run, string path, Config config)
    {
        var options = traces.Options(run, config);
        using var file = Open(run, path, options);
        Facts(run, [.. NameAndSize(path), ("Format", file.Format)]);
        List(run, ["Array", "Shape", "Type", "Unit", "Value"], file.Arrays, ArrayRow);
        List(run, ["Attribute", "Of", "Value"], file.Remarks, remark => [remark.Name, remark.Owner, Shorten(remark.Values)]);
        string? problem = TryShowTrace(run, file, options, out bool hasIAndQ);
        var others = problem is not null || hasIAndQ ? OtherCodes.Fitting([path], options) : [];
        Say(run, [problem, .. others.Select(fit => OtherCodes.Describe(fit.Code, fit.HasIAndQ))]);

        // Nobody has asked for the default code, so the file is also shown as what it is likelier to be.
        if (problem is not null && others is [var only] && !config.IsSet(CodeKeys.Name))
        {
            var guessed = options.For(only.Code) with { TakesAnyColumns = true };
            using var again = Open(run, path, guessed);
            Say(run, [TryShowTrace(run, again, guessed, out _)]);
        }
    }

    private static void Say(Invocation run, string?[] lines)
    {
        if (string.Join('\n', lines.OfType<string>()) is [_, ..] text)
        {
            run.Out.WriteLine(Show.Printable(text + "\n"));
        }
    }

    private static ArrayFile Open(Invocation run, string path, TraceOptions options) =>
        run.WithProgress("Reading", progress => FileFormats.Open(path, options with { Progress = progress }));

    /// <summary>Null, or why it is no trace.</summary>
    private static string? TryShowTrace(Invocation run, ArrayFile file, TraceOptions options, out bool hasIAndQ)
    {
        hasIAndQ = false;
        try
        {
            var layout = TraceFiles.Layout(file, options);
            hasIAndQ = layout.Columns != layout.Code.ChannelCount;
            using var source = layout.Shots * layout.Ticks <= MostTicksForLevels
                ? new ArrayTraces(layout, [], _ => run.Cancellation.ThrowIfCancellationRequested())
                : null;
            Facts(run,
            [
                ("As a trace", layout.Reading),
                ("Code", layout.Code.Name),
                ("Shots", Show.Count(layout.Shots)),
                ("Ticks in each", Show.Count(layout.Ticks)),
                ("Channels", $"{layout.Code.ChannelCount}{(hasIAndQ ? ", each with I and Q" : "")}"),
                ("Sample period", layout.Period is { } period ? $"{period}, from {period.Where}" : "not stated"),
                .. (source?.Warnings ?? layout.Warnings).Select(warning => ("Note", warning)),
            ]);
            if (source is not null)
            {
                ShowLevels(run, source, options);
            }

            return null;
        }
        catch (InputException problem)
        {
            // The arrays are listed above already.
            return problem.Message.Split(" It holds:")[0];
        }
    }

    private static void ShowLevels(Invocation run, TraceSource source, TraceOptions options)
    {
        var levels = ChannelNames.Labels(options.ChannelOrder, source.Columns).Zip(ColumnLevels.Of(source, LevelTicks)).ToList();
        string title = source.Shots * source.Ticks > LevelTicks ? $"First {Show.Count(LevelTicks)} ticks" : "Channel";
        List(run, [title, "Mean", "Deviation", "Least", "Greatest", "Not finite"], levels, column =>
        [
            column.First, $"{column.Second.Mean:G6}", $"{column.Second.Deviation:G4}",
            $"{column.Second.Min:G6}", $"{column.Second.Max:G6}",
            Show.Count(column.Second.NotFinite),
        ]);
    }

    private static (string, string)[] NameAndSize(string path) =>
        [("File", path), ("Size", Show.Bytes(new FileInfo(path).Length))];

    private static string[] ArrayRow(StoredArray array)
    {
        string name = array.Name is "" ? "(the file)" : array.Name;
        return [name, array.ShapeText, array.TypeName, array.Unit ?? "", Shorten(ValueOf(array))];
    }

    private static string[] ValueOf(StoredArray array)
    {
        try
        {
            return array.ReadText?.Invoke()
                ?? (array is { Count: 1, Number: not null, Complex: false } ? [$"{array.ReadScalar():G7}"] : []);
        }
        catch (InputException)
        {
            return ["(unreadable)"];
        }
    }

    private static string Shorten(string[] values)
    {
        string text = string.Join(", ", values).ReplaceLineEndings(" ");
        return text.Length > MostValueChars ? text[..MostValueChars] + "…" : text;
    }

    private static void Facts(Invocation run, IEnumerable<(string Name, string Value)> facts) =>
        run.Console.Write(ConsoleTable.Facts(facts));

    private static void List<T>(Invocation run, string[] headers, List<T> items, Func<T, IReadOnlyList<string>> row)
    {
        if (items.Count > 0)
        {
            run.Console.Write(ConsoleTable.Of(headers, items.Take(MostRows).Select(row)));
        }

        if (items.Count > MostRows)
        {
            run.Out.WriteLine($"  and {Show.Count(items.Count - MostRows)} more\n");
        }
    }
}
