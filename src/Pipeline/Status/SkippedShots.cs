using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>
/// Reports whole shots that a PUB dropped, which leave no gap in any other. A rig may number its shots as it likes, so they get
/// no verdict, and a jump counts only once that rig has been seen to count by ones.
/// </summary>
internal sealed class SkippedShots(FaultLog faults)
{
    private ulong? latest;
    private bool countsByOnes;

    public void See(in Command command, double time)
    {
        if (!command.IsVerdict)
        {
            return;
        }

        ulong step = command.Shot > latest ? command.Shot - latest.Value : 0;
        if (countsByOnes && step > 1)
        {
            long count = (long)Math.Min(step - 1, int.MaxValue);
            faults.Add("skipped-shots", "", time, (From: command.Shot - step + 1, To: command.Shot - 1), static skipped =>
                $"Shots {skipped.From} to {skipped.To} never came, and have no verdict. "
                + "A PUB socket drops blocks when the monitor is behind; a PUSH socket waits.", count);
        }

        latest = command.Shot;
        countsByOnes |= step == 1;
    }

    public void See(in LinkEvent linkEvent)
    {
        if (linkEvent.Kind == LinkEventKind.SenderChanged)
        {
            latest = null;
            countsByOnes = false;
        }
    }
}
