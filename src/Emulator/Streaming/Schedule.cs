namespace SyndromeMonitor.Emulator;

/// <summary>Says when blocks fall due in real time, and how far the rig has fallen behind it.</summary>
internal sealed class Schedule(double tickPeriod)
{
    // A short delay is made up for. After a long one, a burst would only pass the delay on to the monitor.
    private const long MaxLag = 100 * RigClock.Millisecond;
    private long start;
    private long ticksAtStart;

    // How late the latest block left, and the sum of that at each restart, in nanoseconds.
    private long lag;
    private long earlierLag;

    public long Ticks { get; private set; }

    /// <summary>The time that the ticks would take on a real rig, in seconds.</summary>
    public double RealTime => Ticks * tickPeriod;

    /// <summary>The time that they took, in seconds, without the pauses before each restart.</summary>
    public double Elapsed => RealTime + RigClock.Seconds(earlierLag + lag);

    /// <summary>Whether the rig is slower than real time by more than a passing delay.</summary>
    public bool IsBehind => Elapsed > 1.05 * RealTime + 2 * RigClock.Seconds(MaxLag);

    /// <summary>The next tick begins now.</summary>
    public void Restart(long now)
    {
        start = now;
        ticksAtStart = Ticks;
        earlierLag += lag;
        lag = 0;
    }

    /// <summary>Adds a block, and gives the time at which its last tick has been measured.</summary>
    public long Add(long ticks)
    {
        Ticks += ticks;
        return Due;
    }

    /// <summary>Notes when the latest block left. Flat out, that is before it was due.</summary>
    public void Sent(long now)
    {
        lag = now - Due;
        if (lag > MaxLag)
        {
            Restart(now);
        }
    }

    private long Due => start + RigClock.Nanoseconds((Ticks - ticksAtStart) * tickPeriod);
}
