using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

internal static class SignalFaults
{
    public static (FaultCause Cause, FaultChannel Channel) OnTheWire(this SignalFault fault) =>
        (CauseOf(fault.Kind), ChannelOf(fault.Channels));

    /// <summary>Whether a verdict says what the signals showed, and not that something else went wrong with the shot.</summary>
    public static bool RestsOnSignals(this in Command verdict) =>
        verdict.Reason is TerminateReason.None or TerminateReason.Syndrome or TerminateReason.Parity
        || verdict.Cause == FaultCause.BadReadout;

    public static FaultChannel ChannelOf(uint channels) => channels switch
    {
        0b0001 => FaultChannel.X12,
        0b0010 => FaultChannel.X34,
        0b0100 => FaultChannel.Z13,
        0b1000 => FaultChannel.Z24,
        0b0011 => FaultChannel.XPair,
        0b1100 => FaultChannel.ZPair,
        0b0101 => FaultChannel.X12AndZ13,
        0b1001 => FaultChannel.X12AndZ24,
        0b0110 => FaultChannel.X34AndZ13,
        0b1010 => FaultChannel.X34AndZ24,
        _ => FaultChannel.None,
    };

    private static FaultCause CauseOf(SignalFaultKind kind) => kind switch
    {
        SignalFaultKind.NotFinite => FaultCause.NotFinite,
        SignalFaultKind.OutOfRange => FaultCause.OutOfRange,
        SignalFaultKind.Dead => FaultCause.DeadChannel,
        SignalFaultKind.ExcessNoise => FaultCause.ExcessNoise,
        SignalFaultKind.Clipping => FaultCause.Clipping,
        SignalFaultKind.Offset => FaultCause.Offset,
        SignalFaultKind.CommonPickup => FaultCause.CommonPickup,
        SignalFaultKind.ByteSwapped => FaultCause.ByteSwapped,
        SignalFaultKind.RepeatedSamples => FaultCause.RepeatedSamples,
        SignalFaultKind.NoSignal => FaultCause.NoSignal,
        SignalFaultKind.SwappedChannels => FaultCause.SwappedChannels,
        SignalFaultKind.SwappedPairs => FaultCause.SwappedPairs,
        SignalFaultKind.WrongLayout => FaultCause.WrongLayout,
        SignalFaultKind.ShiftedShots => FaultCause.ShiftedShots,
        _ => FaultCause.None,
    };
}
