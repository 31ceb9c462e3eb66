using System.CommandLine;
using SyndromeMonitor.Analysis.Sweeps;
using SyndromeMonitor.Cli.Shell;

namespace SyndromeMonitor.Cli.Sweeps;

/// <summary>What both `sweep` and `merge` make of their results.</summary>
internal sealed class SweepOutputs
{
    private readonly Option<string?> table = new("--table")
    {
        Description = "Writes the estimates and their intervals as CSV, one row a point; - is standard output.",
        HelpName = "FILE",
    };

    private readonly Option<string?> report = new("--report") { Description = "Writes an HTML report with plots.", HelpName = "FILE" };

    public IEnumerable<Symbol> Symbols => [table, report];

    /// <summary>Refuses outputs that are one of these files, or each other.</summary>
    public void Check(Invocation run, IEnumerable<string> counts)
    {
        foreach (string path in new[] { run.Get(table), run.Get(report) }.OfType<string>().Where(path => path != "-"))
        {
            run.CheckOutput(path, counts);
            counts = counts.Append(path);
        }
    }

    public void Write(Invocation run, SweepResults results)
    {
        var summary = new SweepSummary(results, SweepGrid.ReadQuantity);
        if (run.Get(table) == "-")
        {
            run.Out.Write(summary.ToCsv());
        }
        else
        {
            run.Console.Write(Show.Table(summary.Headers, summary.Cells));
            run.Out.WriteLine("In brackets: 95% confidence intervals.");
            if (run.Get(table) is { } tablePath)
            {
                File.WriteAllText(tablePath, summary.ToCsv());
            }
        }

        foreach (string warning in summary.Warnings())
        {
            run.Log.Warning("{Warning}", warning);
        }

        if (run.Get(report) is { } reportPath)
        {
            SweepReport.Create(summary).Save(reportPath);
            run.Log.Information("Wrote the report {File}", reportPath);
        }
    }
}
