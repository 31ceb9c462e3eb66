using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>
/// Follows the commands that leave the outbox, which do so in order, to tell whether the rig has had every <c>correct</c> of
/// the present shot. A rig that keeps its own count would decode wrongly without one.
/// </summary>
internal sealed class CorrectionAudit
{
    private bool lost;

    // The connection that the shot's corrections went to. What was written to one that then broke may never have arrived.
    private long? receiver;

    /// <summary>Whether the command is a decode that this receiver must not get.</summary>
    public bool Forbids(in Command command, long to) => command.Kind == CommandKind.Decode && MayHaveMissed(to);

    /// <summary>What the rig gets in place of such a decode.</summary>
    public static Command Substitute(in Command decode) => new()
    {
        Kind = CommandKind.Terminate,
        Shot = decode.Shot,
        Tick = decode.Tick,
        Sent = decode.Sent,
        Reason = TerminateReason.BadData,
        Cause = FaultCause.LinkFault,
    };

    /// <param name="command">The command that has left.</param>
    /// <param name="to">The receiver's number, or null if the command was discarded.</param>
    public void SawLeave(in Command command, long? to)
    {
        if (command.Kind == CommandKind.Correct)
        {
            lost = to is null || MayHaveMissed(to.Value);
            receiver = to;
        }
        else if (command.IsVerdict)
        {
            lost = false;
            receiver = null;
        }
    }

    private bool MayHaveMissed(long to) => lost || (receiver is { } earlier && earlier != to);
}
