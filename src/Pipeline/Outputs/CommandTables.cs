using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Outputs;

/// <summary>The tables that a live run writes: its verdicts, its corrections, both or neither.</summary>
internal sealed class CommandTables(VerdictFile? verdicts, VerdictFile? corrections)
{
    private CorrectionCount count;

    public long Lost => (verdicts?.Lost ?? 0) + (corrections?.Lost ?? 0);

    /// <summary>The system's reason for a failed write.</summary>
    public string? Failure => verdicts?.Failure ?? corrections?.Failure;

    /// <summary>Which of them lacks lines, to begin a sentence.</summary>
    public string Incomplete => (verdicts?.Lost > 0, corrections?.Lost > 0) switch
    {
        (true, true) => "The files of verdicts and of corrections are incomplete",
        (false, true) => "The file of corrections is incomplete",
        _ => "The verdict file is incomplete",
    };

    /// <summary>For the hot thread, with every command.</summary>
    public void Post(in Command command)
    {
        int ofShot = count.Add(command);
        if (command.IsVerdict)
        {
            verdicts?.Post(command, ofShot);
        }
        else if (command.Kind == CommandKind.Correct)
        {
            corrections?.Post(command, ofShot);
        }
    }
}
