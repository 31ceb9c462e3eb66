namespace SyndromeMonitor.Detector;

/// <summary>The pulses that the rig has reported and that the signals have not yet reached, in the order of time.</summary>
internal sealed class PulseQueue
{
    public const int Capacity = 256;
    private readonly (PauliString Pulse, ulong Tick)[] pulses = new (PauliString, ulong)[Capacity];
    private int head, count;
    private ulong latestTick;

    /// <summary>The tick of the earliest, or the largest number if there is none.</summary>
    public ulong NextTick => count == 0 ? ulong.MaxValue : pulses[head].Tick;

    public void Clear()
    {
        count = 0;
        latestTick = 0;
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
        return true;
    }

    public PauliString Take()
    {
        var pulse = pulses[head].Pulse;
        head = (head + 1) % Capacity;
        count--;
        return pulse;
    }
}
