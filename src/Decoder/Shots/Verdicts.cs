using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>Makes and classifies the commands that end a shot.</summary>
internal static class Verdicts
{
    /// <summary>A terminate command with this one's shot, tick, stamp and readout.</summary>
    public static Command AsTerminate(
        this in Command command, TerminateReason reason, FaultCause cause = default, FaultChannel channel = default) => new()
        {
            Kind = CommandKind.Terminate,
            Shot = command.Shot,
            Tick = command.Tick,
            Sent = command.Sent,
            Readout = command.Readout,
            Reason = reason,
            Cause = cause,
            Channel = channel,
        };

    /// <summary>Whether a verdict says what the signals showed, and not that something else went wrong with the shot.</summary>
    public static bool RestsOnSignals(this in Command verdict) =>
        verdict.Reason is TerminateReason.None or TerminateReason.Syndrome or TerminateReason.Parity
        || verdict.Cause == FaultCause.BadReadout;

    /// <summary>A probability to four significant digits: the rest is the rounding of single precision.</summary>
    public static double? Round(double? probability)
    {
        if (probability is not (> 0 and var value))
        {
            return probability;
        }

        int decimals = 3 - (int)Math.Floor(Math.Log10(value));
        return Math.Round(value, Math.Clamp(decimals, 0, 15));
    }
}
