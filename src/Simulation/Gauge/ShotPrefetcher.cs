using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// The first ticks of error-free shots, made 16 shots at a time across vector lanes, which is several times quicker than one by
/// one. While one group is used the next is made, a little with each block, so that a rig never pauses for it.
/// </summary>
internal sealed class ShotPrefetcher
{
    private const int Lanes = GaugeBatch.Lanes;
    private const int TicksPerStep = 16;

    // Shots that end early use fewer ticks, and the next group should be ready even so.
    private const int MadePerUsed = 2;
    private readonly GaugeBatch batch;
    private Group current, next;
    private int lane, ticksDue;

    public ShotPrefetcher(MeasurementModel measurement, ulong seed, int ticks)
    {
        Ticks = ticks;
        batch = new GaugeBatch(new SimulationModel(measurement, new NoiseModel()), seed, TicksPerStep);
        current = new Group(ticks);
        next = new Group(ticks);
    }

    /// <summary>How many ticks of each shot there are.</summary>
    public int Ticks { get; }

    public void Begin(ulong shot)
    {
        ulong first = shot - (shot % Lanes);
        lane = (int)(shot % Lanes);
        if (current.FirstShot == first)
        {
            return;
        }

        if (next.FirstShot != first)
        {
            Start(first);
        }

        while (next.Made < Ticks)
        {
            Step();
        }

        (current, next) = (next, current);
        Start(unchecked(first + Lanes));
    }

    /// <summary>Copies the present shot's ticks from <paramref name="first"/> on, and gives its gauge qubit after them.</summary>
    public (float X, float Z) CopyTo(int first, Span<float> samples)
    {
        int ticks = samples.Length / 4;
        current.Samples[lane].AsSpan(4 * first, samples.Length).CopyTo(samples);
        for (ticksDue += MadePerUsed * ticks; ticksDue >= Lanes * TicksPerStep; ticksDue -= Lanes * TicksPerStep)
        {
            Step();
        }

        int last = 2 * (first + ticks - 1);
        return (current.Gauges[last][lane], current.Gauges[last + 1][lane]);
    }

    private void Start(ulong firstShot)
    {
        next.FirstShot = firstShot;
        next.Made = 0;
        for (int index = 0; index < Lanes; index++)
        {
            batch.Begin(index, firstShot + (ulong)index);
        }
    }

    private void Step()
    {
        int ticks = Math.Min(TicksPerStep, Ticks - next.Made);
        if (ticks == 0)
        {
            return;
        }

        batch.Advance(ticks, next.Gauges.AsSpan(2 * next.Made, 2 * ticks));
        for (int index = 0; index < Lanes; index++)
        {
            batch.Samples(index).CopyTo(next.Samples[index].AsSpan(4 * next.Made));
        }

        next.Made += ticks;
    }

    private sealed class Group(int ticks)
    {
        public ulong? FirstShot { get; set; }

        public int Made { get; set; }

        public float[][] Samples { get; } = [.. Enumerable.Range(0, Lanes).Select(_ => new float[4 * ticks])];

        public Vector512<float>[] Gauges { get; } = new Vector512<float>[2 * ticks];
    }
}
