using System.CommandLine;
using System.Globalization;
using SyndromeMonitor.Cli.Commands.Replay;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Experiments.Replays;
using SyndromeMonitor.Storage.Recordings;
using SyndromeMonitor.Storage.Writers;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class ExportCommand()
    : CliCommand("export", "Converts samples to NumPy, HDF5 or CSV, raw or conditioned, with the axes (shot, tick, channel).")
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

    private readonly Option<bool> conditioned = new("--conditioned")
    {
        Description = "Writes the signals as the detector sees them: normalised, conditioned and decimated, "
            + "in the code's own order of channels.",
    };

    public override IEnumerable<Symbol> Symbols => [output, shots, conditioned, .. traces.Symbols];

    public override IEnumerable<Example> Examples =>
    [
        new("A recording for NumPy", "export run.smr --out run.npy"),
        new("A recording's signals, verdicts and configuration", "export run.smr --conditioned --out run.h5"),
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
        var (first, end) = ParseRange(run.Get(shots) ?? ":", input.Source.Shots);
        var export = new TraceExport(input.Source, first, end - first)
        {
            Labels = input.Labels,
            SamplePeriod = input.SamplePeriod,
        };
        if (format == ExportFormat.Hdf5 && input.Source is RecordedTraces recording)
        {
            var results = run.WithProgress(
                "Reading verdicts", progress => RecordedResults.Read(recording, first, end - first, progress));
            export = export with { Results = results with { Code = input.Config.Code, SamplePeriod = input.SamplePeriod } };
        }

        TellOfPulses(export, format, run);
        export = run.Get(conditioned) ? Condition(export, input, run) : export;
        run.WithProgress("Exporting", progress =>
        {
            (export with { Progress = progress }).Write(path);
            return path;
        });
        var source = export.Source;
        if (source.Ragged && format != ExportFormat.Csv)
        {
            run.Log.Information("The shots differ in length, so they are written as floats and filled up with NaN.");
        }

        string columns = string.Join(", ", export.Labels);
        run.Out.WriteLine($"Wrote {path}: shape ({end - first}, {source.Ticks}, {source.Columns}), columns {columns}.");
        return 0;
    }

    private static void TellOfPulses(TraceExport export, ExportFormat format, Invocation run)
    {
        long pulses = export.Source is RecordedTraces ? export.Source.CountPulses(export.First, export.Shots) : 0;
        if (pulses > 0)
        {
            run.Log.Warning(
                "The rig applied {Count} pulse(s) in these shots, and the signals change sign at each. {Where:l} "
                + "A replay of the export would take them for errors, so replay the recording itself.",
                pulses, format == ExportFormat.Hdf5 ? "The group `pulses` lists them." : "Only an export to HDF5 lists them.");
        }
    }

    private static TraceExport Condition(TraceExport export, TraceInput input, Invocation run)
    {
        var settings = ReplayChecks.SettingsFor(input, run);
        var signals = ConditionedTraces.Of(input.Source, settings);
        run.Log.Information("The rows are {Period:l} apart, and begin at tick {Tick} of each shot.",
            Show.Time(settings.Input.StepPeriod), signals.FirstTick);
        return export with
        {
            Source = signals,
            Labels = settings.Code.Channels,
            SamplePeriod = settings.Input.StepPeriod,
            StartTime = signals.FirstTick * settings.Input.SamplePeriod,
            Conditioning = input.Config.ToToml(),
        };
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
