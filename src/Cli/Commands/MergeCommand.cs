using System.CommandLine;
using SyndromeMonitor.Cli.Commands.Sweep;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Experiments.Sweeps;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class MergeCommand() : CliCommand("merge", "Adds up the parts of a sweep, and shows the results.")
{
    private readonly SweepOutputs outputs = new();

    private readonly Argument<string[]> files =
        new("FILE") { Description = "Files from `sweep --out`, of different shards or seeds.", Arity = ArgumentArity.OneOrMore };

    private readonly Option<string?> output =
        new("--out") { Description = "Writes the combined counts, in the same format.", HelpName = "FILE" };

    public override bool IsConfigured => false;

    public override IEnumerable<Symbol> Symbols => [files, output, .. outputs.Symbols];

    public override IEnumerable<Example> Examples =>
    [
        new("Join a cluster's shards", "merge part-*.csv --out all.csv --report sweep.html"),
        new("Estimates for a script, from a sweep that may still be running", "merge noise.csv --table estimates.csv"),
    ];

    public override int Run(Invocation run)
    {
        string[] paths = run.Get(files)!;
        string? merged = run.Get(output);
        run.CheckOutputs([merged, .. outputs.Files(run)], paths);
        SweepResults? all = null;
        foreach (string path in paths)
        {
            var part = SweepFile.Read(path, out bool cutShort);
            if (cutShort || !part.Rows.Any())
            {
                run.Log.Warning("{File} {Trouble}", path,
                    cutShort ? "ends in a row that was cut short, which is left out" : "holds no results");
            }

            all ??= part.Rows.Any() ? new SweepResults(part.Keys, part.Settings) { Format = part.Format } : null;
            all?.Add(part, path);
        }

        outputs.Write(run, all ?? throw new InputException("None of the files holds any results."));
        if (merged is not null)
        {
            SweepFile.Write(merged, all);
        }

        return 0;
    }
}
