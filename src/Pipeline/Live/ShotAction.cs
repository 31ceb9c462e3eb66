using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>
/// Anything but a block that acts on the open shot. The default asks for a readout.
/// A live run and its replay both go through <see cref="ApplyTo"/>, so they agree.
/// </summary>
internal readonly record struct ShotAction(TerminateReason Reason, FaultCause Cause = default)
{
    public static ShotAction Readout => default;

    /// <summary>How a recording names it: <c>readout</c>, a reason to terminate, or the cause of bad data.</summary>
    public ReadOnlySpan<byte> Word => this switch
    {
        { Cause: not FaultCause.None } => WireNames.Causes.Utf8(Cause),
        { Reason: not TerminateReason.None } => WireNames.Reasons.Utf8(Reason),
        _ => "readout"u8,
    };

    /// <summary>A word that a later release added still ends the shot.</summary>
    public static ShotAction Parse(ReadOnlySpan<byte> word)
    {
        if (word.SequenceEqual(Readout.Word))
        {
            return Readout;
        }

        if (WireNames.Reasons.TryParse(word, out var reason))
        {
            return new(reason);
        }

        return new(TerminateReason.BadData, WireNames.Causes.TryParse(word, out var cause) ? cause : FaultCause.LinkFault);
    }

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
