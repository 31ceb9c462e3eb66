using System.Globalization;
using System.Runtime.InteropServices;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>A latency test's result in words and tables, for the terminal and for the report alike.</summary>
internal static class LatencyTables
{
    private const string FloorTitle = "  floor, no work";

    public static string Machine { get; } =
        $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}";

    public static string Word(Enum value) => value.ToString().ToLowerInvariant();

    public static string Title(LatencyPart part) => part switch
    {
        LatencyPart.Physics => "Physics",
        LatencyPart.Fill => "Block fill",
        LatencyPart.Link => "Link, processing",
        LatencyPart.Total => "Error to command",
        _ => "Rig sending late",
    };

    public static IEnumerable<(string Name, string Value)> Facts(LatencyResult result)
    {
        var plan = result.Plan;
        var steady = result.Steady;
        var held = steady.Held ? "held" : "not held";
        var distinct = Math.Min(steady.Shots, result.DistinctShots);
        yield return ("Detector", Word(plan.Monitor.Detector.Kind));
        yield return ("Link", $"{plan.Link.Carrier}, {Word(plan.Link.Wait)}, {plan.Link.SamplesAddress}");
        yield return ("Stream", $"{Digits(steady.Rate / 1e6)} M ticks/s in blocks of {steady.BlockTicks} ticks, {held}");
        yield return ("Commands", $"{Count(steady[LatencyPart.Link].Count)}, from {Count(distinct)} different shots");
        yield return ("Monitor's collector", Describe(result.MonitorCollector));
        yield return ("Rig's collector", Describe(steady.RigCollector));
        yield return ("Machine", Machine);
    }

    public static IEnumerable<TitledTable> Tables(LatencyResult result, IReadOnlyList<LatencyBudget> budgets)
    {
        yield return new("Latency in µs", ["", .. Distribution.Percentiles.Select(Distribution.Name)], [.. Times(result)]);
        if (result.Sweeps.Count > 0)
        {
            yield return new(
                "By block size, in µs at the configured rate",
                ["Ticks", "Fill p50", "Link p50", "floor", "Link p99", "floor", "Total p50", "Holds M ticks/s"],
                [.. result.Sweeps.Select(Row)]);
        }

        if (budgets.Count > 0)
        {
            yield return new("Budgets in µs", ["", "Limit", "Measured", ""], [.. budgets.Select(budget => new[]
            {
                budget.Name, Microseconds(budget.Limit), Microseconds(budget.Measured(result)),
                budget.IsMet(result) ? "met" : "MISSED",
            })]);
        }
    }

    private static IEnumerable<string[]> Times(LatencyResult result)
    {
        foreach (var part in Enum.GetValues<LatencyPart>())
        {
            yield return Row(Title(part), result.Steady[part]);
            if (part is LatencyPart.Link or LatencyPart.RigDelay && result.Steady.Floor is { } floor)
            {
                yield return Row(FloorTitle, floor[part]);
            }
        }

        yield return Row($"Link after {Digits(result.Plan.Stretch)} s quiet", result.Quiet[LatencyPart.Link]);
        if (result.Quiet.Floor is { } quietFloor)
        {
            yield return Row(FloorTitle, quietFloor[LatencyPart.Link]);
        }
    }

    private static string[] Row(string name, Distribution times) =>
        [name, .. Distribution.Percentiles.Select(percent => Cell(times, percent))];

    private static string[] Row(BlockSweep sweep)
    {
        var trial = sweep.AtConfiguredRate;
        string Held(LatencyPart part, double percent) => trial.Held ? Cell(trial[part], percent) : "backlog";
        string Floor(double percent) => trial.Floor is { } floor ? Cell(floor[LatencyPart.Link], percent) : "-";
        return
        [
            Count(trial.BlockTicks), Cell(trial[LatencyPart.Fill], 50), Held(LatencyPart.Link, 50), Floor(50),
            Held(LatencyPart.Link, 99), Floor(99), Held(LatencyPart.Total, 50),
            sweep.HighestRate is { } rate ? Digits(rate / 1e6) : $"below {Digits(sweep.Trials.Min(tried => tried.Rate) / 1e6)}",
        ];
    }

    private static string Cell(Distribution times, double percent) => times.Resolves(percent) ? Microseconds(times[percent]) : "-";

    private static string Describe(CollectorWork? work) => work is null ? "not known: link.control is off"
        : $"{work.Collections} collections, {Digits(work.Paused * 1e3)} ms paused, {Digits(work.AllocatedBytes / 1e6)} MB allocated"
            + (work.HotAllocatedBytes is { } hot ? $" ({Count(hot)} B on the detection thread)" : "");

    private static string Microseconds(double seconds) =>
        double.IsNaN(seconds) ? "-" : (seconds * 1e6).ToString(seconds < 1e-4 ? "F1" : "N0", CultureInfo.InvariantCulture);

    private static string Digits(double value) => value.ToString(value < 1000 ? "G3" : "N0", CultureInfo.InvariantCulture);

    private static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);
}
