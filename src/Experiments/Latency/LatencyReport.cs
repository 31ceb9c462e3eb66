using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>A latency test's result as a page with plots.</summary>
internal static class LatencyReport
{
    private static readonly PlotAxis Microseconds = new("Time (µs)", Log: true);

    public static Report Create(LatencyResult result, IReadOnlyList<LatencyBudget> budgets, string configuration)
    {
        var report = new Report("Latency").Facts(LatencyTables.Facts(result));
        foreach (string warning in result.Warnings())
        {
            report.Warning(warning);
        }

        foreach (var table in LatencyTables.Tables(result, budgets))
        {
            report.Table(table);
        }

        report.Note("Physics runs from the error to the alarm's tick, block fill from there until the block is due, and the link "
                + "from there until the rig has the command. The rig's own lateness is inside the link. "
                + "The floor is the same schedule answered by a monitor that does no work, so its time is the host's. "
                + "A dash means too few commands for that percentile.")
            .Heading("The tail")
            .Figure(Tail(result.Steady),
                "The time that all but one in N commands stayed within. The median is at 2, and p99 at 100.");
        if (result.RateSearches.Count > 0)
        {
            report.Heading("Block size and rate")
                .Figure(ByBlock(result.RateSearches), "At the configured rate, where it was held.")
                .Figure(ByRate(result), "Each curve ends at the highest rate that was held without backlog.");
        }

        return report.Listing("The configuration", configuration);
    }

    private static Plot Tail(Trial steady)
    {
        var plot = new Plot(new PlotAxis("All but one in N commands", Log: true, Min: 1), Microseconds);
        foreach (var part in Enum.GetValues<LatencyPart>().Where(part => part != LatencyPart.RigDelay))
        {
            plot.Line(LatencyTables.Title(part), Tail(steady[part]));
        }

        return steady.Floor is { } floor ? plot.Line("Floor, no work", Tail(floor[LatencyPart.Link])) : plot;
    }

    private static IEnumerable<(double OneIn, double Microseconds)> Tail(Distribution times) =>
        Enumerable.Range(1, 200).Select(step => Math.Pow(times.Count, step / 200.0)).Where(n => n >= 1.2)
            .Select(n => (n, 1e6 * times[100 - 100 / n]));

    private static Plot ByBlock(IEnumerable<RateSearch> searches)
    {
        var held = searches.Select(search => search.AtConfiguredRate).Where(trial => trial.Held).ToList();
        var plot = new Plot(new PlotAxis("Ticks in a block", Log: true), Microseconds);
        (LatencyPart, double)[] curves =
        [
            (LatencyPart.Physics, 50), (LatencyPart.Fill, 50), (LatencyPart.Link, 50), (LatencyPart.Total, 50),
            (LatencyPart.Link, 99),
        ];
        foreach (var (part, percent) in curves)
        {
            var points = held.Where(trial => trial[part].Resolves(percent))
                .Select(trial => ((double)trial.BlockTicks, 1e6 * trial[part][percent]));
            plot.Points($"{LatencyTables.Title(part)}, {Distribution.Name(percent)}", points, joined: true);
        }

        return plot;
    }

    private static Plot ByRate(LatencyResult result)
    {
        var link = Microseconds with { Title = "Link and processing, p50 (µs)" };
        var plot = new Plot(new PlotAxis("Rate (M ticks/s)", Log: true), link);
        foreach (var search in result.RateSearches)
        {
            var points = search.Trials.Where(trial => trial.Held).OrderBy(trial => trial.Rate)
                .Select(trial => (trial.Rate / 1e6, 1e6 * trial[LatencyPart.Link][50]));
            plot.Points($"{search.AtConfiguredRate.BlockTicks} ticks", points, joined: true);
        }

        return plot.Marker(result.Plan.Rate / 1e6, "configured");
    }
}
