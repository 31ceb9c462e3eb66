namespace SyndromeMonitor.Decoder;

/// <summary>The numbers of the latest shots, so that a straggling block does not get its shot a second verdict.</summary>
internal sealed class RecentShots
{
    private readonly ulong[] numbers = new ulong[64];
    private int count, next;

    public bool Contains(ulong shot) => numbers.AsSpan(0, count).Contains(shot);

    public void Clear()
    {
        count = 0;
        next = 0;
    }

    public void Add(ulong shot)
    {
        if (Contains(shot))
        {
            // The rig counts anew, so the other numbers are about to mean new shots too.
            Clear();
        }

        numbers[next] = shot;
        count = Math.Max(count, next + 1);
        next = (next + 1) % numbers.Length;
    }
}
