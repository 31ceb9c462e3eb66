using System.CommandLine;
using System.Globalization;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Experiments.Reproduce;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class ReproduceCommand()
    : CliCommand("reproduce", "Reproduces the paper's figures and numbers, which are all of the four-qubit code.")
{
    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder for the HTML report and the SVG figures. Those of an earlier run are replaced.",
        HelpName = "FOLDER",
        DefaultValueFactory = _ => "reproduction",
    };

    private readonly Option<string?> effort = new("--effort")
    {
        Description = "Scales the number of shots, by 0.02 to 1000. The default of 1 takes a minute or two on two cores.",
        HelpName = "FACTOR",
    };

    private readonly Option<ulong> seed = SharedOptions.Seed();

    public override IEnumerable<Symbol> Symbols => [folder, effort, seed];

    public override IEnumerable<Example> Examples =>
    [
        new("Write reproduction/report.html and print the tables", "reproduce"),
        new("A long run, with a quarter of the uncertainty", "reproduce --effort 16 --out long-run"),
    ];

    public override bool IsConfigured => false;

    public override int Run(Invocation run)
    {
        double factor = run.Get(effort, Values.Number(0.02, 1000)) ?? 1;
        string report = PrepareReport(run, run.Get(folder)!);
        Reproduction reproduction;
        using (var bar = run.Progress("Simulating", 1))
        {
            reproduction = new Reproduction(new PaperRuns(run.Get(seed), factor, bar, run.Cancellation));
        }

        run.Out.WriteLine(Reproduction.Method);
        foreach (var table in reproduction.Tables)
        {
            run.Out.WriteLine($"\n{table.Title}. {table.Note}");
            run.Console.Write(ConsoleTable.Of(table));
        }

        reproduction.Save(
            run.Get(folder)!, ("Seed", run.Get(seed).ToString(CultureInfo.InvariantCulture)), ("Effort", Show.Number(factor)));
        run.Out.WriteLine($"\nThe figures and tables are in {report}.");
        return 0;
    }

    // Before the work, so that minutes of it are not lost to a bad path.
    private static string PrepareReport(Invocation run, string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--out {path}: it must be a folder that exists or can be made. {problem.Message}", problem);
        }

        string report = Path.Combine(path, Reproduction.ReportFile);
        run.CheckOutputs([report]);
        return report;
    }
}
