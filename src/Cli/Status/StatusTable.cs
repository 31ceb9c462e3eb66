using Spectre.Console;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Status;

/// <summary>A monitor's status for people to read: the live panel, <c>ctl status</c> and the summary of a run.</summary>
internal static class StatusTable
{
    public static Table Of(MonitorStatus status) => ConsoleTable.Of([], Rows(status, null));

    /// <summary>Names and values. An earlier status adds the rates since then.</summary>
    public static IEnumerable<string[]> Rows(MonitorStatus status, MonitorStatus? earlier) =>
        AllRows(status, earlier).Where(row => row[1].Length > 0);

    private static IEnumerable<string[]> AllRows(MonitorStatus status, MonitorStatus? earlier)
    {
        bool live = status.State != "stopped";
        long shots = status.Decoded + status.Terminated;
        var link = status.Link;
        var latency = status.Latency;
        var losses = status.Losses;
        var runtime = status.Runtime;
        string health = !live ? "" : status.Healthy ? ", healthy" : ", FAULT in the last 10 s";
        yield return ["Monitor", $"{status.State} after {Duration(status.Time)}{health}"];
        yield return ["Rig", !live ? "" : $"samples {Connected(link.Sender)}, commands {Connected(link.Receiver)}"];
        yield return ["Shots", Show.Count(shots) + (status.OpenShot is { } open ? $", and shot {open} is open" : "")];
        yield return ["Decoded",
            Show.Share(status.Decoded, shots) + (status.Marked > 0 ? $", {Show.Count(status.Marked)} marked with a syndrome" : "")];
        yield return ["Terminated", Show.Share(status.Terminated, shots) + (status.Terminated > 0 ? $": {List(status.Reasons)}" : "")];
        yield return ["Syndromes",
            List(status.Syndromes) + (List(status.Settled) is { Length: > 0 } labels ? $"; settled as {labels}" : "")];
        yield return ["Evidence", status.Evidence is { } evidence ? EvidenceText.State(evidence) : ""];
        yield return ["Correlation", EvidenceText.Pairs(status.Evidence?.Pairs ?? [])];
        yield return ["Received",
            $"{Show.Count(status.Ticks)} ticks in {Show.Count(status.Frames)} frames, {Show.Bytes(status.Bytes)}"];
        yield return ["Rate", earlier is null ? "" : Rates(status, earlier)];
        yield return ["Levels",
            !live ? "" : string.Join("\n", status.Channels.Where(channel => channel.Noise is not null).Select(Level))];
        yield return ["Block to command", latency.Count == 0 ? "" :
            $"median {Show.Time(latency.P50)}, p99 {Show.Time(latency.P99)}, "
            + $"p99.9 {Show.Time(latency.P999)}, max {Show.Time(latency.Max)}"];
        yield return ["Backlog",
            (live ? $"{Show.Time(link.Backlog)} ({Show.Bytes(link.BacklogBytes)}), busy {100 * link.Busy:F0}%, " : "")
            + $"longest {Show.Time(link.MaxBacklog)}"];
        yield return ["Recording",
            status.Recording is { } file ? $"{file.Path}: {Show.Count(file.Records)} records, {Show.Bytes(file.Bytes)}" : ""];
        yield return ["Faults", OrNone(List(status.Faults.Select(fault => KeyValuePair.Create(fault.Name, fault.Count))))];
        yield return ["Latest fault", live && status.Faults is [var latest, ..]
            ? $"{Duration(status.Time - latest.Time)} ago, {latest.Name}: {latest.Message}" : ""];
        yield return ["Lost", OrNone(List(new Dictionary<string, long>
        {
            ["commands"] = losses.Commands,
            ["records"] = losses.Records,
            ["verdict lines"] = losses.VerdictLines,
            ["log lines"] = losses.LogLines,
            ["reports"] = losses.Reports,
            ["traces"] = losses.Traces,
        }))];
        yield return ["Memory", $"{Show.Bytes(runtime.MemoryBytes)}; {Show.Bytes(runtime.AllocatedBytes)} allocated, "
            + $"{runtime.Collections} collection(s)"];
    }

    private static string Rates(MonitorStatus now, MonitorStatus then) =>
        $"{Show.Rate((now.Ticks - then.Ticks) / (now.Time - then.Time), "ticks")}, "
        + Show.Rate((now.Decoded + now.Terminated - then.Decoded - then.Terminated) / (now.Time - then.Time), "shots");

    private static string Level(ChannelStatus channel) =>
        $"{channel.Name}  mean {channel.Mean:+0.00;-0.00}  noise {channel.Noise:F2}  clipped {100 * channel.Clipped:F1}%";

    private static string Duration(double seconds) =>
        seconds < 100 ? Show.Time(seconds) : $"{(long)seconds / 3600}:{(long)seconds / 60 % 60:00}:{(long)seconds % 60:00}";

    private static string Connected(bool connected) => connected ? "connected" : "not connected";

    private static string List(IEnumerable<KeyValuePair<string, long>> counts) =>
        string.Join(", ", counts.Where(count => count.Value > 0).Select(count => $"{count.Key} {Show.Count(count.Value)}"));

    private static string OrNone(string list) => list.Length > 0 ? list : "none";
}
