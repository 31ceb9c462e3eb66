using SyndromeMonitor.Pipeline.Status;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>A verdict without its shot and tick, and without the frame and the signs of a correcting code.</summary>
internal readonly record struct Outcome(
    CommandKind Kind, TerminateReason Reason, Syndrome Syndrome, Gauge Gauge, FaultCause Cause, FaultChannel Channel)
{
    public static Outcome Of(in Command verdict) =>
        new(verdict.Kind, verdict.Reason, verdict.Syndrome, verdict.Gauge, verdict.Cause, verdict.Channel);

    /// <summary>What only the decode of a correcting code adds to its outcome, such as ": frame X1 Z3, gauge ++-+--".</summary>
    public static string Details(in Command verdict)
    {
        string gauge = verdict.Signs.Count > 0 ? $", gauge {verdict.Signs}" : "";
        return verdict is { Kind: CommandKind.Decode, Frame: { } frame }
            ? $": frame {CorrectionTally.Describe(frame)}{gauge}"
            : "";
    }

    /// <summary>One verdict in full.</summary>
    public static string Describe(in Command verdict) => $"{Of(verdict)}{Details(verdict)}";

    /// <summary>Such as "terminate: syndrome X" or "decode: gauge ++".</summary>
    public override string ToString()
    {
        string[] details =
        [
            Reason == TerminateReason.Syndrome ? "" : WireNames.Reasons[Reason],
            Gauge == Gauge.None ? "" : $"gauge {WireNames.Gauges[Gauge]}",
            Syndrome == Syndrome.None ? "" : $"syndrome {WireNames.Syndromes[Syndrome]}",
            WarningText.Name(Cause, Channel),
        ];
        return $"{WireNames.Kinds[Kind]}: {string.Join(", ", details.Where(detail => detail.Length > 0))}".TrimEnd(' ', ':');
    }
}
