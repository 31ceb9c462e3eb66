using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

internal static class SignalFaults
{
    public static (FaultCause Cause, FaultChannel Channel) OnTheWire(this SignalFault fault) => (
        fault.Kind switch
        {
            SignalFaultKind.NotFinite => FaultCause.NotFinite,
            SignalFaultKind.OutOfRange => FaultCause.OutOfRange,
            SignalFaultKind.Dead => FaultCause.DeadChannel,
            SignalFaultKind.ExcessNoise => FaultCause.ExcessNoise,
            SignalFaultKind.Clipping => FaultCause.Clipping,
            SignalFaultKind.Offset => FaultCause.Offset,
            SignalFaultKind.CommonPickup => FaultCause.CommonPickup,
            _ => FaultCause.ByteSwapped,
        },
        fault.OnPair ? FaultChannel.XPair + (fault.Channel / 2) : FaultChannel.X12 + fault.Channel);
}
