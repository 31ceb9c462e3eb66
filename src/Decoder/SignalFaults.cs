using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

internal static class SignalFaults
{
    public static (FaultCause Cause, FaultChannel Channel) OnTheWire(this SignalFault fault) =>
        (fault.Kind, new ChannelSet(fault.Channels).ToFaultChannel());

    /// <summary>Whether a verdict says what the signals showed, and not that something else went wrong with the shot.</summary>
    public static bool RestsOnSignals(this in Command verdict) =>
        verdict.Reason is TerminateReason.None or TerminateReason.Syndrome or TerminateReason.Parity
        || verdict.Cause == FaultCause.BadReadout;
}
