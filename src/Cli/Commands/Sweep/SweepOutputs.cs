using System.CommandLine;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Experiments.Sweeps;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Cli.Commands.Sweep;

/// <summary>What both `sweep` and `merge` make of their results.</summary>
internal sealed class SweepOutputs
{
    private readonly Option<string?> table = new("--table")
    {
        Description = "Writes the results and their confidence intervals as CSV, one row a point. - is standard output.",
        HelpName = "FILE",
    };

    private readonly Option<string?> report =
        new("--report") { Description = "Writes an HTML report with plots.", HelpName = "FILE.html" };

    public IEnumerable<Symbol> Symbols => [table, report];

    public IEnumerable<string?> Files(Invocation run) => [OutputPath.FileOf(run.Get(table)), run.Get(report)];

    public void Write(Invocation run, SweepResults results)
    {
        var summary = new SweepSummary(results, SweepValues.ReadQuantity);
        if (run.Get(table) == OutputPath.StandardOutput)
        {
            run.Out.Write(summary.ToCsv());
        }
        else
        {
            Print(run, summary);
            run.Out.WriteLine("In brackets: 95% confidence intervals.");
            if (run.Get(table) is { } tablePath)
            {
                WholeFile.WriteText(tablePath, summary.ToCsv());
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

    // Measures that do not fit the terminal go to a further table, since a wrapped number is hard to read.
    private static void Print(Invocation run, SweepSummary summary)
    {
        const int Margins = 4;
        var headers = summary.Headers;
        var rows = summary.Cells.ToList();
        int Width(int column) => rows.Append(headers).Max(row => row[column].Length) + Margins;
        var remaining = new Queue<int>(Enumerable.Range(0, headers.Count).Skip(summary.Keys.Count));
        while (remaining.Count > 0)
        {
            List<int> columns = [.. Enumerable.Range(0, summary.Keys.Count), remaining.Dequeue()];
            while (remaining.TryPeek(out int next) && columns.Append(next).Sum(Width) < run.Console.Profile.Width)
            {
                columns.Add(remaining.Dequeue());
            }

            string[] Pick(IReadOnlyList<string> row) => [.. columns.Select(column => row[column])];
            run.Console.Write(ConsoleTable.Of(Pick(headers), rows.Select(Pick)));
        }
    }
}
