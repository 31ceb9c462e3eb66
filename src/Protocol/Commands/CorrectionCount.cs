namespace SyndromeMonitor.Protocol;

/// <summary>Counts the <c>correct</c> commands that come before each verdict.</summary>
internal struct CorrectionCount
{
    private ulong shot;
    private int count;

    /// <summary>Takes the next command, and gives the corrections of its shot so far.</summary>
    public int Add(in Command command)
    {
        if (command.Kind == CommandKind.Heartbeat)
        {
            return 0;
        }

        // The verdict before may have been lost.
        int total = (command.Shot == shot ? count : 0) + (command.Kind == CommandKind.Correct ? 1 : 0);
        shot = command.Shot;
        count = command.IsVerdict ? 0 : total;
        return total;
    }
}
