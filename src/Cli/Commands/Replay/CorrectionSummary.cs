using System.Text.Json.Nodes;
using Spectre.Console;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Pipeline.Replay;

namespace SyndromeMonitor.Cli.Commands.Replay;

/// <summary>What the summary of a replay adds for a correcting code, for people and for scripts.</summary>
internal static class CorrectionSummary
{
    private const int MostFrames = 8;

    public static void WriteFrames(CorrectionTally tally, long decoded, IAnsiConsole console)
    {
        var rows = tally.CommonestFrames(MostFrames)
            .Select(entry => new[] { entry.Frame, Show.Count(entry.Shots), Show.Percent((double)entry.Shots / decoded) })
            .ToList();
        if (rows.Count > 0)
        {
            console.Write(ConsoleTable.Of(["Frame", "Decoded shots", "Share"], rows));
        }
    }

    public static IEnumerable<IReadOnlyList<string>> Facts(CorrectionTally tally)
    {
        string each = string.Join(", ", tally.ByQubit.Select(entry => $"{entry.Correction} {Show.Count(entry.Count)}"));
        yield return ["Corrections", tally.Total == 0 ? "none" : $"{Show.Count(tally.Total)}: {each}"];
        if (tally.MeanLogicalError is { } mean)
        {
            yield return ["Logical error", $"{Show.Number(mean)} per decoded shot, by the tracker's own estimate"];
        }
    }

    public static void AddTo(JsonObject json, CorrectionTally tally, long decoded)
    {
        json["corrections"] = new JsonArray([.. tally.ByQubit.Select(entry => new JsonObject
        {
            ["pauli"] = $"{entry.Correction.Kind}",
            ["qubit"] = entry.Correction.Qubit,
            ["count"] = entry.Count,
        })]);
        json["frames"] = new JsonArray([.. tally.Frames.Select(entry => new JsonObject
        {
            ["frame"] = new JsonArray([.. entry.Frame.Names.Select(name => JsonValue.Create(name))]),
            ["shots"] = entry.Shots,
            ["share"] = (double)entry.Shots / decoded,
        })]);
        json["mean_logical_error"] = tally.MeanLogicalError;
    }
}
