using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>A verdict, or an alarm that let its shot go on. Its kind is a termination's reason, "alarm" or "decode".</summary>
internal sealed record Outcome(
    double Time, ulong Shot, ulong Tick, string Kind, string? Syndrome, double? Probability, ulong? ErrorTick)
{
    public const string Alarm = "alarm";
    public const string Decode = "decode";

    public string? Cause { get; private init; }

    public string? Channel { get; private init; }

    public string? Remedy { get; private init; }

    public double? Latency { get; private init; }

    /// <summary>Null for any other event.</summary>
    public static Outcome? Of(MonitorEvent message) => message switch
    {
        CommandEvent { Command.IsVerdict: true } verdict => Of(verdict.Command, verdict.Time, verdict.Latency),
        AlarmEvent { Settled: false, Syndrome: "X" or "Y" or "Z" } alarm =>
            new(alarm.Time, alarm.Shot, alarm.Tick, Alarm, alarm.Syndrome, alarm.Probability, alarm.ErrorTick),
        _ => null,
    };

    private static Outcome Of(Command command, double time, double? latency) => new(
        time, command.Shot, command.Tick, command.Kind == CommandKind.Decode ? Decode : WireNames.Reasons[command.Reason],
        NullIfEmpty(WireNames.Syndromes[command.Syndrome]), command.Probability, command.ErrorTick)
    {
        Cause = NullIfEmpty(WireNames.Causes[command.Cause]),
        Channel = NullIfEmpty(WireNames.Channels[command.Channel]),
        Remedy = command.Cause == FaultCause.None ? null : FaultText.Explain(command.Cause),
        Latency = latency,
    };

    private static string? NullIfEmpty(string word) => word.Length > 0 ? word : null;
}
