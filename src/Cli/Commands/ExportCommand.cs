using System.CommandLine;
using System.Globalization;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Storage.Writers;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class ExportCommand()
    : CliCommand("export", "Converts samples to NumPy, HDF5 or CSV, in raw units and with the axes (shot, tick, channel).")
{
    private readonly TraceArguments traces = new();

    private readonly Option<string> output = new("--out")
    {
        Description = "The file to write. Its name gives the format: .npy, .h5, .hdf5 or .csv.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<string?> shots = new("--shots")
    {
        Description = "Which shots, counted from 0 as in Python: 7 is one shot, 10:20 is ten, and -5: the last five.",
        HelpName = "RANGE",
    };

    public override IEnumerable<Symbol> Symbols => [output, shots, .. traces.Symbols];

    public override IEnumerable<Example> Examples =>
    [
        new("A recording for NumPy", "export run.smr --out run.npy"),
        new("One shot for a spreadsheet", "export shots.h5 --shots 7 --out shot7.csv"),
        new("Join the files of four channels", "export x12.csv x34.csv z13.csv z24.csv --out shot.h5"),
    ];

    public override int Run(Invocation run)
    {
        string path = run.Get(output)!;
        string[] paths = traces.Paths(run);
        var format = TraceExport.FormatOf(path);
        run.CheckOutputs([path], paths);
        using var input = traces.OpenAll(run) is [var only] ? only : throw new InputException(
            "export takes one trace, and these files are not the channels of one. Name one file, or one for each channel.");
        var source = input.Source;
        var (first, end) = ParseRange(run.Get(shots) ?? ":", source.Shots);
        run.WithProgress("Exporting", progress =>
        {
            new TraceExport(source, first, end - first)
            {
                Labels = input.Labels,
                SamplePeriod = input.SamplePeriod,
                Progress = progress,
            }.Write(path);
            return path;
        });
        if (source.Ragged && format != ExportFormat.Csv)
        {
            run.Log.Information("The shots differ in length, so they are written as floats and filled up with NaN.");
        }

        run.Out.WriteLine(
            $"Wrote {path}: shape ({end - first}, {source.Ticks}, {source.Columns}), columns {string.Join(", ", input.Labels)}.");
        return 0;
    }

    private static (long First, long End) ParseRange(string text, long count)
    {
        long? Bound(string part, long ifEmpty)
        {
            if (!long.TryParse(part, CultureInfo.InvariantCulture, out long index))
            {
                return part.Length == 0 ? ifEmpty : null;
            }

            return index < 0 ? index + count : index;
        }

        var (first, end) = text.Split(':', StringSplitOptions.TrimEntries) switch
        {
            [{ Length: > 0 } one] => (Bound(one, 0), Bound(one, 0) + 1),
            [var from, var to] => (Bound(from, 0), Bound(to, count)),
            _ => (null, null),
        };
        if (first >= 0 && first < end && end <= count)
        {
            return (first.Value, end.Value);
        }

        throw new InputException($"--shots {text}: the file has shots 0 to {count - 1}. "
            + $"Give one of them, or FIRST:END without the shot END, such as 0:{count}.");
    }
}
