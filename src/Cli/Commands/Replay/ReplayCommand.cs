using System.CommandLine;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Experiments.Replays;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Cli.Commands.Replay;

internal sealed class ReplayCommand()
    : CliCommand("replay", "Runs the monitor on files of samples, or plays them to a running monitor.")
{
    private readonly TraceArguments traces = new() { NeedsConfiguredColumns = true };
    private readonly PlaybackOptions playback = new();

    private readonly Option<string?> verdicts = new("--verdicts")
    {
        Description = "Writes each shot's verdict: as CSV if the name ends in .csv, else as a JSON line. - is standard output.",
        HelpName = "FILE",
    };

    private readonly Option<string?> corrections = new("--corrections")
    {
        Description = "For a correcting code: writes each `correct` command, in the same forms as --verdicts.",
        HelpName = "FILE",
    };

    private readonly Option<string?> correlators = new("--correlators")
    {
        Description = "Writes the detector's correlators or probabilities, as (shot, tick, column). The log names the columns.",
        HelpName = "FILE.npy",
    };

    private readonly Option<string?> report = new("--report")
    {
        Description = "Writes an HTML report: the verdicts, the survival curve, and the signals and correlators of some shots.",
        HelpName = "FILE.html",
    };

    private readonly Option<bool> json = new("--json") { Description = "Prints the summary as JSON." };
    private readonly Option<string?> threads = SharedOptions.Threads();

    public override IEnumerable<Symbol> Symbols =>
        [verdicts, corrections, correlators, report, json, .. playback.Symbols, threads, .. traces.Symbols];

    public override IEnumerable<Example> Examples =>
    [
        new("Verdicts for shots of 180 µs and their readout", "replay shots.npy --set shot.storage=180us --verdicts -"),
        new("A table for pandas, and the summary for a script", "replay run.smr --verdicts run.csv --json"),
        new("Each correction of the three-qubit code", "replay parities.npy --set code.name=bit-flip-3 --corrections -"),
        new("Keep the correlators of an array whose time axis comes first",
            "replay shots.npy --axes tick,channel,shot --correlators c.npy"),
        new("Look at a scope's export", "replay scope.csv --config rig.toml --report scope.html"),
        new("Try another setting on a recording", "replay run.smr --set detector.theta=1.2"),
        new("Stand in for the rig", "replay shots.npy --to tcp://127.0.0.1:5555"),
    ];

    private Option<string?>[] Tables => [verdicts, corrections];

    public override int Run(Invocation run)
    {
        int? threadCount = run.Get(threads, SharedOptions.ThreadCount);
        CheckOptions(run);
        var summary = new ReplaySummary();
        using var inputs = traces.OpenEach(run).GetEnumerator();
        inputs.MoveNext();
        var settings = ReplayChecks.SettingsFor(inputs.Current, run);
        CorrectionsOption.Check(run.Get(corrections), run.Get(verdicts), settings.Code);
        var page = run.Get(report) is null ? null : new ReplayReport(summary.Tally);
        bool needsCommands = (run.Get(verdicts) ?? run.Get(corrections)) is not null;
        using var correlatorFile = run.Get(correlators) is { } output ? new WholeFile(output) : null;
        using var player = playback.Connect(run, inputs.Current, summary.Tally, needsCommands);
        using var verdictTable = OpenTable(run, verdicts, VerdictColumns.Of(settings.Code));
        using var correctionTable = OpenTable(run, corrections, VerdictColumns.Corrections);
        summary.Tally.Verdict += verdict => verdictTable?.Write(summary.RowOf(verdict));
        summary.Tally.Correction += correction => correctionTable?.Write(summary.RowOf(correction));
        using (var values = correlatorFile is null ? null : new CorrelatorFile(correlatorFile.Draft))
        {
            var job = new ReplayJob(run, summary)
            {
                Threads = threadCount,
                Player = player,
                Correlators = values,
                Report = page,
            };
            job.Replay(inputs.Current, settings);
            while (inputs.MoveNext())
            {
                job.Replay(inputs.Current, ReplayChecks.SettingsForNext(inputs.Current, settings.Code, run));
            }

            player?.AwaitVerdicts();
            if (values is not null)
            {
                run.Log.Information(
                    "{File:l} has the columns {Names:l}.", run.Get(correlators), string.Join(", ", values.ColumnNames));
            }
        }

        verdictTable?.Complete();
        correctionTable?.Complete();
        correlatorFile?.Complete();
        page?.Save(run.Get(report)!);
        summary.ExplainFaults(run);
        if (run.Get(json))
        {
            run.Out.WriteLine(ReplayJson.Of(summary));
        }
        else if (PrintedTable(run) is null)
        {
            summary.Write(run.Console, listVerdicts: verdictTable is null);
        }

        return 0;
    }

    private static TableOutput? OpenTable(Invocation run, Option<string?> option, VerdictColumn[] columns) =>
        run.Get(option) is { } path ? new TableOutput(path, columns, run) : null;

    private string? PrintedTable(Invocation run) =>
        Array.Find(Tables, table => run.Get(table) == OutputPath.StandardOutput)?.Name;

    private void CheckOptions(Invocation run)
    {
        if (playback.IsWanted(run) && (run.Get(correlators) ?? run.Get(report)) is not null)
        {
            throw new InputException(
                "With --to the detector runs in the other process, so --correlators and --report need a replay of their own.");
        }

        if (run.Get(json) && PrintedTable(run) is { } name)
        {
            throw new InputException($"--json and {name} - would share standard output. Give {name} the name of a file.");
        }

        string?[] texts = [.. Tables.Select(table => OutputPath.FileOf(run.Get(table))), run.Get(report)];
        run.CheckOutputs([.. texts, run.Get(correlators)], traces.Paths(run));
        Array.ForEach(texts, OutputPath.CheckHoldsNoSamples);
    }
}
