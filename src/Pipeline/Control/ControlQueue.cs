using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Protocol.Control;

namespace SyndromeMonitor.Pipeline.Control;

/// <summary>Where one operator's request at a time waits for the hot thread, which checks with one read a frame.</summary>
internal sealed class ControlQueue
{
    private const int Empty = -1;
    private const int Taken = -2;
    private const int Answered = -3;

    // The request that waits, or one of the three states above.
    private int slot = Empty;
    private (bool Done, ulong Shot) answer;

    /// <summary>Waits for the answer. Null if the hot thread did not take the request in time; it then never will.</summary>
    public (bool Done, ulong Shot)? Ask(OperatorRequest request, TimeSpan timeout)
    {
        long deadline = RunClock.Timestamp + RunClock.ToSpan(timeout.TotalSeconds);
        Volatile.Write(ref slot, (int)request);
        while (Volatile.Read(ref slot) != Answered)
        {
            if (RunClock.Timestamp > deadline && Interlocked.CompareExchange(ref slot, Empty, (int)request) == (int)request)
            {
                return null;
            }

            Thread.Sleep(1);
        }

        return answer;
    }

    /// <summary>For the hot thread, which must then <see cref="Answer"/>.</summary>
    public bool TryTake(out OperatorRequest request)
    {
        int seen = Volatile.Read(ref slot);
        request = (OperatorRequest)seen;
        return seen >= 0 && Interlocked.CompareExchange(ref slot, Taken, seen) == seen;
    }

    public void Answer(bool done, ulong shot)
    {
        answer = (done, shot);
        Volatile.Write(ref slot, Answered);
    }
}
