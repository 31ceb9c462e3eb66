using System.Runtime.InteropServices;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>A latency test's result in words and tables, for the terminal and for the report alike.</summary>
internal static class LatencyTables
{
    private const string FloorTitle = "  floor, no work";

    // One unit for all cells keeps the columns comparable, and the tables within a terminal's width.
    private static readonly Show.Unit Unit = Show.TimeUnit(1e-6);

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
        if (plan.Monitor.Code.Corrects)
        {
            yield return ("Code", $"{plan.Monitor.Code}, timed to the correction that undoes each error");
        }

        yield return ("Detector", Word(plan.Monitor.Detector.Kind));
        yield return ("Link", $"{plan.Link.KindName}, {Word(plan.Link.Wait)}, {plan.Link.SamplesAddress}");
        yield return ("Stream", $"{Show.Rate(steady.Rate, "ticks")} in blocks of {steady.BlockTicks} ticks, {held}");
        yield return ("Commands", $"{Show.Count(steady[LatencyPart.Link].Count)}, from {Show.Count(distinct)} different shots");
        yield return ("Monitor's collector", Describe(result.MonitorCollector));
        yield return ("Rig's collector", Describe(steady.RigCollector));
        yield return ("Machine", Machine);
    }

    public static IEnumerable<TitledTable> Tables(LatencyResult result, IReadOnlyList<LatencyBudget> budgets)
    {
        yield return new(
            $"Latency in {Unit.Name}", ["", .. Distribution.Percentiles.Select(Distribution.Name)], [.. Times(result)]);
        if (result.RateSearches.Count > 0)
        {
            yield return new(
                $"By block size, in {Unit.Name} at the configured rate",
                ["Ticks", "Fill p50", "Link p50", "floor", "Link p99", "floor", "Total p50", "Holds M ticks/s"],
                [.. result.RateSearches.Select(Row)]);
        }

        if (budgets.Count > 0)
        {
            yield return new($"Budgets in {Unit.Name}", ["", "Limit", "Measured", ""], [.. budgets.Select(budget => new[]
            {
                budget.Name, InUnit(budget.Limit), InUnit(budget.Measured(result)),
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

        yield return Row($"Link after {Show.Time(result.Plan.Stretch)} quiet", result.Quiet[LatencyPart.Link]);
        if (result.Quiet.Floor is { } quietFloor)
        {
            yield return Row(FloorTitle, quietFloor[LatencyPart.Link]);
        }
    }

    private static string[] Row(string name, Distribution times) =>
        [name, .. Distribution.Percentiles.Select(percent => Cell(times, percent))];

    private static string[] Row(RateSearch search)
    {
        var trial = search.AtConfiguredRate;
        string Held(LatencyPart part, double percent) => trial.Held ? Cell(trial[part], percent) : "backlog";
        string Floor(double percent) => trial.Floor is { } floor ? Cell(floor[LatencyPart.Link], percent) : "-";
        return
        [
            Show.Count(trial.BlockTicks), Cell(trial[LatencyPart.Fill], 50), Held(LatencyPart.Link, 50), Floor(50),
            Held(LatencyPart.Link, 99), Floor(99), Held(LatencyPart.Total, 50),
            search.HighestRate is { } rate ? Millions(rate) : $"below {Millions(search.Trials.Min(tried => tried.Rate))}",
        ];
    }

    private static string Cell(Distribution times, double percent) => times.Resolves(percent) ? InUnit(times[percent]) : "-";

    private static string InUnit(double seconds) => double.IsNaN(seconds) ? "-" : Show.Number(seconds / Unit.Size);

    private static string Millions(double rate) => Show.Number(rate / 1e6);

    private static string Describe(GcActivity? activity)
    {
        if (activity is null)
        {
            return "not known: link.control is off";
        }

        string hot = activity.HotAllocatedBytes is { } bytes ? $" ({Show.Count(bytes)} B on the detection thread)" : "";
        return $"{activity.Collections} collections, {Show.Time(activity.Paused)} paused, "
            + $"{Show.Bytes(activity.AllocatedBytes)} allocated{hot}";
    }
}
