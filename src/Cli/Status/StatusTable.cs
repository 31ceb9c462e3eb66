using Spectre.Console;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Status;

/// <summary>A monitor's status for people to read: the live panel, <c>ctl status</c> and the summary of a run.</summary>
internal static class StatusTable
{
    private const int MostLevelLines = 4;

    public static Table Of(MonitorStatus status) => ConsoleTable.Of([], Rows(status, null));

    /// <summary>Names and values. An earlier status adds the rates since then.</summary>
    public static IEnumerable<string[]> Rows(MonitorStatus status, MonitorStatus? earlier) =>
        AllRows(status, earlier).Where(row => row[1].Length > 0);

    // A row with an empty value is left out.
    private static IEnumerable<string[]> AllRows(MonitorStatus status, MonitorStatus? earlier)
    {
        bool live = status.State != "stopped";
        long shots = status.Decoded + status.Terminated;
        string marked = status.Marked > 0 ? $", {Show.Count(status.Marked)} marked with a syndrome" : "";
        string framed = status.Corrections is { Framed: > 0 and var count } ? $", {Show.Count(count)} with a frame to undo" : "";
        string reasons = status.Terminated > 0 ? $": {List(status.Reasons)}" : "";
        string settled = List(status.Settled) is { Length: > 0 } labels ? $"; settled as {labels}" : "";
        string health = status.Healthy ? ", healthy" : ", FAULT in the last 10 s";
        var measured = status.Channels.Where(channel => channel.Noise is not null).ToList();
        bool manyChannels = measured.Count > MostLevelLines;
        return
        [
            ["Monitor", $"{status.State} after {Duration(status.Time)}{WhileLive(health)}"],
            ["Code", status.Corrections is null ? "" : $"{status.CodeName}, detector {status.Detector}"],
            ["Rig", WhileLive($"samples {Connected(status.Link.Sender)}, commands {Connected(status.Link.Receiver)}")],
            ["Shots", Show.Count(shots) + (status.OpenShot is { } open ? $", and shot {open} is open" : "")],
            ["Decoded", Show.Share(status.Decoded, shots) + marked + framed],
            ["Terminated", Show.Share(status.Terminated, shots) + reasons],
            ["Syndromes", List(status.Syndromes) + settled],
            .. status.Corrections is { } corrections ? CorrectionRows(corrections, status.Decoded) : [],
            ["Evidence", status.Evidence is { } evidence ? EvidenceText.State(evidence) : ""],
            status.Evidence is null ? ["", ""] : EvidenceText.Measured(status.Evidence),
            ["Received", $"{Show.Count(status.Ticks)} ticks in {Show.Count(status.Frames)} frames, {Show.Bytes(status.Bytes)}"],
            ["Rate", earlier is null ? "" : Rates(status, earlier)],
            ["Levels", WhileLive(manyChannels ? "" : string.Join("\n", measured.Select(Level)))],
            ["Block to command", status.Latency.Count == 0 ? "" : Percentiles(status.Latency)],
            ["Backlog", WhileLive($"{Backlog(status.Link)}, ") + $"longest {Show.Time(status.Link.MaxBacklog)}"],
            ["Recording", Recording(status)],
            ["Faults", OrNone(List(status.Faults.Select(fault => KeyValuePair.Create(fault.Name, fault.Count))))],
            ["Latest fault", WhileLive(LatestFault(status))],
            ["Lost", OrNone(Losses(status.Losses))],
            ["Memory", Memory(status)],

            // A short terminal cuts the panel off, and should lose these rather than the faults.
            ["Levels", WhileLive(manyChannels ? ShortLevels(measured) : "")],
        ];

        string WhileLive(string text) => live ? text : "";
    }

    private static string[][] CorrectionRows(CorrectionStatus corrections, long decoded) =>
    [
        ["Corrections", OrNone(List(corrections.Commands))],
        ["Pulses", corrections.Pulses > 0 ? $"{Show.Count(corrections.Pulses)} reported by the rig" : ""],
        ["Logical errors", corrections.LogicalErrors is { } sum ? $"{sum / decoded:G2} a decoded shot, predicted" : ""],
    ];

    private static string Percentiles(LatencyStatus latency) =>
        $"median {Show.Time(latency.P50)}, p99 {Show.Time(latency.P99)}, "
        + $"p99.9 {Show.Time(latency.P999)}, max {Show.Time(latency.Max)}";

    private static string Backlog(LinkStatus link) =>
        $"{Show.Time(link.Backlog)} ({Show.Bytes(link.BacklogBytes)}), busy {100 * link.Busy:F0}%";

    private static string Recording(MonitorStatus status) =>
        status.Recording is { } file ? $"{file.Path}: {Show.Count(file.Records)} records, {Show.Bytes(file.Bytes)}" : "";

    private static string LatestFault(MonitorStatus status) =>
        status.Faults is [var latest, ..] ? $"{Duration(status.Time - latest.Time)} ago, {latest.Name}: {latest.Message}" : "";

    private static string Losses(LossStatus losses) => List(new Dictionary<string, long>
    {
        ["commands"] = losses.Commands,
        ["records"] = losses.Records,
        ["verdict lines"] = losses.VerdictLines,
        ["log lines"] = losses.LogLines,
        ["reports"] = losses.Reports,
        ["waveforms"] = losses.Traces,
    });

    private static string Memory(MonitorStatus status) =>
        $"{Show.Bytes(status.Runtime.MemoryBytes)}; {Show.Bytes(status.Runtime.AllocatedBytes)} allocated, "
        + $"{status.Runtime.Collections} collection(s)";

    private static string Rates(MonitorStatus now, MonitorStatus then) =>
        $"{Show.Rate((now.Ticks - then.Ticks) / (now.Time - then.Time), "ticks")}, "
        + Show.Rate((now.Decoded + now.Terminated - then.Decoded - then.Terminated) / (now.Time - then.Time), "shots");

    private static string ShortLevels(IEnumerable<ChannelStatus> channels)
    {
        var lines = channels.Select(ShortLevel).Chunk(2).Select(two => string.Join("    ", two));
        return string.Join("\n", lines.Prepend("mean, noise and clipped of each channel"));
    }

    private static string Level(ChannelStatus channel) =>
        $"{channel.Name}  mean {channel.Mean:+0.00;-0.00}  noise {channel.Noise:F2}  clipped {100 * channel.Clipped:F1}%";

    private static string ShortLevel(ChannelStatus channel) =>
        $"{channel.Name}  {channel.Mean:+0.00;-0.00}  {channel.Noise:F2}  {100 * channel.Clipped:F1}%";

    // A long run reads best as hours:minutes:seconds.
    private static string Duration(double seconds) =>
        seconds < 100 ? Show.Time(seconds) : $"{(long)seconds / 3600}:{(long)seconds / 60 % 60:00}:{(long)seconds % 60:00}";

    private static string Connected(bool connected) => connected ? "connected" : "not connected";

    private static string List(IEnumerable<KeyValuePair<string, long>> counts) =>
        string.Join(", ", counts.Where(count => count.Value > 0).Select(count => $"{count.Key} {Show.Count(count.Value)}"));

    private static string OrNone(string list) => list.Length > 0 ? list : "none";
}
