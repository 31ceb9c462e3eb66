namespace SyndromeMonitor.Simulation;

/// <summary>
/// The first ticks of error-free shots, made 16 shots at a time across vector lanes, which is several times quicker than one by
/// one. While one group is used the next is made, a little with each block, so that a rig never pauses for it.
/// </summary>
internal sealed class ShotPrefetcher<TGroup>(Func<TGroup> create)
    where TGroup : ShotGroup
{
    private const int Lanes = RandomLanes.Count;

    // Shots that end early use fewer ticks, and the next group should be ready even so.
    private const int MadePerUsed = 2;
    private TGroup next = create();
    private int ticksDue;

    /// <summary>The group of the present shot.</summary>
    public TGroup Current { get; private set; } = create();

    /// <summary>The present shot's place in it.</summary>
    public int Lane { get; private set; }

    public void Begin(ulong shot)
    {
        ulong first = shot - (shot % Lanes);
        Lane = (int)(shot % Lanes);
        if (Current.FirstShot == first)
        {
            return;
        }

        if (next.FirstShot != first)
        {
            next.Begin(first);
        }

        while (!next.IsComplete)
        {
            next.Step();
        }

        (Current, next) = (next, Current);
        next.Begin(unchecked(first + Lanes));
    }

    /// <summary>Copies the present shot's ticks from <paramref name="first"/> on.</summary>
    public void CopyTo(int first, Span<float> samples)
    {
        Current.Samples[Lane].AsSpan(Current.Channels * first, samples.Length).CopyTo(samples);
        ticksDue += MadePerUsed * samples.Length / Current.Channels;
        for (; ticksDue >= Lanes * ShotGroup.TicksPerStep; ticksDue -= Lanes * ShotGroup.TicksPerStep)
        {
            next.Step();
        }
    }
}
