namespace SyndromeMonitor.Detector;

/// <summary>The pulses that the rig has reported and that the signals have not yet reached, in the order of time.</summary>
/// <param name="lagTicks">How long the conditioning holds the earliest channel back, and so also what a pulse does to it.</param>
internal sealed class PulseQueue(ulong lagTicks)
{
    public const int Capacity = 256;
    private readonly (PauliString Pulse, ulong Tick)[] pulses = new (PauliString, ulong)[Capacity];
    private int head, count;
    private ulong latestTick;

    /// <summary>The tick from which the conditioned signals show the earliest, or the largest number if there is none.</summary>
    public ulong NextShows { get; private set; } = ulong.MaxValue;

    public ulong LagTicks => lagTicks;

    public void Clear()
    {
        count = 0;
        latestTick = 0;
        FindNext();
    }

    /// <summary>False if the queue is full, or has had a later pulse.</summary>
    public bool TryAdd(PauliString pulse, ulong tick)
    {
        if (count == Capacity || tick < latestTick)
        {
            return false;
        }

        pulses[(head + count++) % Capacity] = (pulse, tick);
        latestTick = tick;
        FindNext();
        return true;
    }

    /// <summary>Takes the earliest, if it is at or before one of the rig's ticks.</summary>
    public bool TryTake(ulong upTo, out PauliString pulse)
    {
        (pulse, ulong tick) = pulses[head];
        if (count == 0 || tick > upTo)
        {
            return false;
        }

        head = (head + 1) % Capacity;
        count--;
        FindNext();
        return true;
    }

    private void FindNext() =>
        NextShows = count == 0 ? ulong.MaxValue : Math.Min(pulses[head].Tick, ulong.MaxValue - lagTicks) + lagTicks;
}
