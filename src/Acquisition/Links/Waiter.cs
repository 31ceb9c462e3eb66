using System.Diagnostics;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>Something that frames come from.</summary>
internal interface IInput
{
    /// <summary>Whether there is a frame, or any other reason to stop waiting. Never waits.</summary>
    bool IsReadable();

    /// <summary>Returns when something may have come, at once if it has, and at the latest soon after the timeout.</summary>
    void Sleep(TimeSpan timeout);
}

/// <summary>
/// Waits for input. Waking a thread takes tens of microseconds, so even under <see cref="LinkWait.Block"/> it polls
/// for as long as the frames come in quick succession.
/// </summary>
internal struct Waiter(LinkWait wait)
{
    // A few long gaps are only the rig's jitter, and no reason to go back to sleeping.
    private const int LongGapsToSleep = 4;
    private static readonly long ShortGap = Stopwatch.Frequency / 4000;
    private static readonly long YieldEvery = Stopwatch.Frequency / 20_000;
    private static readonly double CountsPerTick = (double)Stopwatch.Frequency / TimeSpan.TicksPerSecond;
    private int longGaps = LongGapsToSleep;

    /// <summary>False if nothing came. May give up before the timeout.</summary>
    public bool Await<TInput>(TInput input, TimeSpan timeout)
        where TInput : IInput
    {
        long started = Stopwatch.GetTimestamp();
        long limit = (long)(timeout.Ticks * CountsPerTick);
        if (wait == LinkWait.Spin)
        {
            return Poll(input, started, limit, yieldEvery: limit);
        }

        if (longGaps < LongGapsToSleep && Poll(input, started, Math.Min(limit, ShortGap), YieldEvery))
        {
            longGaps = 0;
            return true;
        }

        input.Sleep(timeout);
        bool came = input.IsReadable();
        bool cameSoon = came && Stopwatch.GetTimestamp() - started < ShortGap;
        longGaps = cameSoon ? 0 : Math.Min(longGaps + 1, LongGapsToSleep);
        return came;
    }

    // Yielding lets a sender on the same core run.
    private static bool Poll<TInput>(TInput input, long started, long limit, long yieldEvery)
        where TInput : IInput
    {
        for (long yieldAt = yieldEvery, polls = 1; !input.IsReadable(); polls++)
        {
            // Polling the ring is far quicker than reading the clock.
            long waited = polls % 16 == 0 ? Stopwatch.GetTimestamp() - started : 0;
            if (waited > limit)
            {
                return false;
            }

            if (waited > yieldAt)
            {
                yieldAt = waited + yieldEvery;
                Thread.Yield();
            }
        }

        return true;
    }
}
