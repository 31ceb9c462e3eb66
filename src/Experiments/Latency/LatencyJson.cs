using System.Text.Json;
using System.Text.Json.Nodes;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>A latency test's result for scripts, in seconds and ticks per second.</summary>
internal static class LatencyJson
{
    private const int Version = 1;
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static string Write(LatencyResult result, IEnumerable<LatencyBudget> budgets) => new JsonObject
    {
        ["version"] = Version,
        ["machine"] = LatencyTables.Machine,
        ["engine"] = result.Plan.Link.KindName,
        ["wait"] = LatencyTables.Word(result.Plan.Link.Wait),
        ["code"] = result.Plan.Monitor.Code.Name,
        ["detector"] = LatencyTables.Word(result.Plan.Monitor.Detector.Kind),
        ["distinct_shots"] = result.DistinctShots,
        ["stretch"] = result.Plan.Stretch,
        ["steady"] = Of(result.Steady),
        ["quiet"] = Of(result.Quiet),
        ["sweeps"] = Array(result.RateSearches, search => new JsonObject
        {
            ["block_ticks"] = search.AtConfiguredRate.BlockTicks,
            ["highest_rate"] = search.HighestRate,
            ["trials"] = Array(search.Trials, Of),
        }),
        ["monitor"] = Of(result.MonitorCollector),
        ["rig"] = Of(result.Steady.RigCollector),
        ["budgets"] = Array(budgets, budget => new JsonObject
        {
            ["name"] = budget.Name,
            ["limit"] = budget.Limit,
            ["measured"] = Number(budget.Measured(result)),
            ["met"] = budget.IsMet(result),
        }),
        ["warnings"] = Array(result.Warnings(), warning => warning),
    }.ToJsonString(Indented);

    private static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode> convert) => [.. items.Select(convert)];

    private static double? Number(double value) => double.IsFinite(value) ? value : null;

    private static JsonObject Of(Trial trial) => Of(trial, Enum.GetValues<LatencyPart>());

    private static JsonObject Of(Trial trial, LatencyPart[] parts)
    {
        var json = new JsonObject
        {
            ["block_ticks"] = trial.BlockTicks,
            ["rate"] = trial.Rate,
            ["shots"] = trial.Shots,
            ["missed"] = trial.Missed,
            ["held"] = trial.Held,
        };
        foreach (var part in parts)
        {
            var times = new JsonObject { ["count"] = trial[part].Count };
            foreach (double percent in Distribution.Percentiles)
            {
                times[Distribution.Name(percent).Replace(".", "", StringComparison.Ordinal)] = Number(trial[part][percent]);
            }

            json[JsonNamingPolicy.SnakeCaseLower.ConvertName($"{part}")] = times;
        }

        if (trial.Floor is { } floor)
        {
            json["floor"] = Of(floor, [LatencyPart.Link, LatencyPart.RigDelay]);
        }

        return json;
    }

    private static JsonObject? Of(GcActivity? work) => work is null ? null : new()
    {
        ["collections"] = work.Collections,
        ["paused"] = work.Paused,
        ["allocated_bytes"] = work.AllocatedBytes,
        ["hot_allocated_bytes"] = work.HotAllocatedBytes,
    };
}
