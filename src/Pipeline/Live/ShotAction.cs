using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>
/// Anything but a frame that acts on the open shot. A live run and its replay both go through <see cref="ApplyTo"/>, so they agree.
/// The default asks for a readout.
/// </summary>
internal readonly record struct ShotAction(TerminateReason Reason, FaultCause Cause = default)
{
    public static ShotAction Readout => default;

    /// <returns>Whether there was a shot to act on.</returns>
    public bool ApplyTo(ShotDecoder decoder)
    {
        if (Cause == FaultCause.None)
        {
            return this == Readout ? decoder.RequestReadout() : decoder.Interrupt(Reason);
        }

        bool open = decoder.AwaitsVerdict;
        decoder.Reject(Cause);
        return open;
    }
}
