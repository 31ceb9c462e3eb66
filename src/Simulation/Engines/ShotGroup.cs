namespace SyndromeMonitor.Simulation;

/// <summary>The first ticks of 16 error-free shots with consecutive numbers, made a step at a time.</summary>
internal abstract class ShotGroup(int channels, int ticks)
{
    public const int TicksPerStep = 16;
    private int made;

    public int Channels => channels;

    /// <summary>How many ticks of each shot there are.</summary>
    public int Ticks => ticks;

    public ulong? FirstShot { get; private set; }

    public bool IsComplete => made == ticks;

    /// <summary>For each shot, tick after tick.</summary>
    public float[][] Samples { get; } = [.. Enumerable.Range(0, RandomLanes.Count).Select(_ => new float[channels * ticks])];

    public void Begin(ulong firstShot)
    {
        FirstShot = firstShot;
        made = 0;
        Start(firstShot);
    }

    public void Step()
    {
        int count = Math.Min(TicksPerStep, ticks - made);
        if (count > 0)
        {
            Make(made, count);
            made += count;
        }
    }

    protected abstract void Start(ulong firstShot);

    protected abstract void Make(int first, int count);
}
