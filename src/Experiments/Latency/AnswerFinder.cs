using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>
/// Picks out of a shot's commands the one that answers its error: the terminate, or the correction after which nothing is left to
/// undo. So a misnamed error is answered only by its revision, and a Y error only once both of its parts are corrected.
/// </summary>
internal sealed class AnswerFinder(Code code)
{
    private ulong? shot;
    private PauliString left;
    private bool answered;

    /// <summary>Takes each command in turn. True at most once a shot.</summary>
    public bool IsAnswer(in Command command, PauliError error, long errorTick)
    {
        if (command.Shot != shot)
        {
            shot = command.Shot;
            left = error.Operator;
            answered = false;
        }

        bool corrects = command.Kind == CommandKind.Correct;
        left *= corrects ? PauliString.On(command.Qubit, command.Pauli) : default;
        bool settles = code.Corrects
            ? corrects && code.IsHarmless(left)
            : command is { IsVerdict: true, Reason: TerminateReason.Syndrome };
        bool isAnswer = settles && !answered && (long)command.Tick >= errorTick;
        answered |= isAnswer;
        return isAnswer;
    }
}
