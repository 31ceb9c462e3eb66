using SyndromeMonitor.Pipeline.Status;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>A verdict without its shot and tick.</summary>
internal readonly record struct Outcome(
    CommandKind Kind, TerminateReason Reason, Syndrome Syndrome, Gauge Gauge, FaultCause Cause, FaultChannel Channel)
{
    public static Outcome Of(in Command verdict) =>
        new(verdict.Kind, verdict.Reason, verdict.Syndrome, verdict.Gauge, verdict.Cause, verdict.Channel);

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
