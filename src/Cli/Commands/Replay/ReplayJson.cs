using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using MessagePack;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Commands.Replay;

/// <summary>A replay's summary for scripts, in seconds and per second.</summary>
internal static class ReplayJson
{
    private const int Version = 1;
    private static readonly JsonSerializerOptions Indented =
        new() { WriteIndented = true, Encoder = VerdictJson.Options.Encoder };

    public static string Of(ReplaySummary summary)
    {
        var tally = summary.Tally;
        double elapsed = summary.Elapsed.TotalSeconds;
        var json = new JsonObject
        {
            ["version"] = Version,
            ["shots"] = tally.Shots,
            ["decoded"] = summary.Decoded,
            ["terminated"] = tally.Shots - summary.Decoded,
            ["outcomes"] = new JsonArray([.. tally.Outcomes.Select(entry => Outcome(entry.Outcome, entry.Shots, tally.Shots))]),
            ["first_verdicts"] = new JsonArray([.. summary.FirstVerdicts.Select(row => Verdict(row, summary.Code))]),
            ["settled"] = new JsonObject
            {
                ["X"] = tally.Settled(Syndrome.X),
                ["Y"] = tally.Settled(Syndrome.Y),
                ["Z"] = tally.Settled(Syndrome.Z),
                ["none"] = tally.Settled(Syndrome.None),
            },
            ["alarms_followed"] = tally.Alarms,
            ["evidence"] = JsonNode.Parse(MessagePackSerializer.SerializeToJson(summary.Evidence, EventCodec.Options)),
            ["warnings"] = new JsonArray([.. summary.Warnings.Select(Warning)]),
            ["ticks"] = summary.Ticks,
            ["elapsed"] = elapsed,
            ["tick_rate"] = elapsed > 0 ? summary.Ticks / elapsed : null,
        };
        if (summary.Code.Corrects)
        {
            json["code"] = summary.Code.Name;
            CorrectionSummary.AddTo(json, tally.Corrections, summary.Decoded);
        }

        return json.ToJsonString(Indented);
    }

    private static JsonObject Outcome(Outcome outcome, long shots, long allShots) => new()
    {
        ["cmd"] = WireNames.Kinds[outcome.Kind],
        ["reason"] = OrNull(WireNames.Reasons[outcome.Reason]),
        ["syndrome"] = OrNull(WireNames.Syndromes[outcome.Syndrome]),
        ["gauge"] = OrNull(WireNames.Gauges[outcome.Gauge]),
        ["cause"] = OrNull(WireNames.Causes[outcome.Cause]),
        ["channel"] = OrNull(WireNames.Channels[outcome.Channel]),
        ["shots"] = shots,
        ["share"] = (double)shots / allShots,
    };

    private static JsonNode? Verdict(VerdictRow row, Code code)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes))
        {
            VerdictJson.Write(row, VerdictColumns.Of(code), writer);
        }

        return JsonNode.Parse(bytes.WrittenSpan);
    }

    private static JsonObject Warning((FaultCause Cause, FaultChannel Channel, string Message) warning) => new()
    {
        ["cause"] = WireNames.Causes[warning.Cause],
        ["channel"] = OrNull(WireNames.Channels[warning.Channel]),
        ["message"] = warning.Message,
    };

    private static string? OrNull(string word) => word.Length > 0 ? word : null;
}
