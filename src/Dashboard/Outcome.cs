using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>
/// A verdict, a correction, or an alarm that let its shot go on. Its kind is a termination's reason or one of the constants.
/// </summary>
internal sealed record Outcome(
    double Time, ulong Shot, ulong Tick, string Kind, string? Syndrome, double? Probability, ulong? ErrorTick)
{
    public const string Alarm = "alarm";
    public const string Decode = "decode";
    public const string Correct = WaveformMark.Correct;

    /// <summary>A correction's operator, such as X2.</summary>
    public string? Correction { get; private init; }

    public string[]? Frame { get; private init; }

    public double? LogicalError { get; private init; }

    public bool IsVerdict => Kind is not (Alarm or Correct);

    public string? Cause { get; private init; }

    public string? Channel { get; private init; }

    public string? Remedy { get; private init; }

    public double? Latency { get; private init; }

    /// <summary>Null for any other event.</summary>
    public static Outcome? Of(MonitorEvent message) => message switch
    {
        CommandEvent { Command.IsVerdict: true } verdict => Of(verdict.Command, verdict.Time, verdict.Latency),
        CommandEvent { Command: { Kind: CommandKind.Correct } command } sent =>
            new(sent.Time, command.Shot, command.Tick, Correct, null, command.Probability, command.ErrorTick)
            {
                Correction = new PauliError(command.Pauli, command.Qubit).ToString(),
                Latency = sent.Latency,
            },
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
        Frame = command.Frame?.Names.ToArray(),
        LogicalError = command.LogicalError,
    };

    private static string? NullIfEmpty(string word) => word.Length > 0 ? word : null;
}
