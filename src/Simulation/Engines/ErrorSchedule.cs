namespace SyndromeMonitor.Simulation;

/// <summary>Says when the errors of a shot are due: those of a Poisson process, and those injected at fixed times.</summary>
internal sealed class ErrorSchedule
{
    private readonly double[] ratesPerTick;
    private readonly double totalPerTick;
    private readonly (long Tick, PauliError Error)[] injected;
    private SplitMix random;
    private double nextRandom;
    private int nextInjected;

    public ErrorSchedule(NoiseModel noise, double tickPeriod)
    {
        noise.RequireRareErrors(tickPeriod);
        ratesPerTick = [.. PauliError.All.Select(error => noise.Rate(error) * tickPeriod)];
        totalPerTick = ratesPerTick.Sum();
        injected =
            [.. from timed in noise.Injected orderby timed.Time select ((long)Math.Round(timed.Time / tickPeriod), timed.Error)];
    }

    /// <summary>The tick that the next error comes before.</summary>
    public long NextTick { get; private set; }

    // The conversion saturates, so a rate of 0 gives the largest tick.
    private long NextRandomTick => (long)nextRandom;

    public void Begin(ulong seed)
    {
        random = new SplitMix(seed);
        nextRandom = random.Exponential() / totalPerTick;
        nextInjected = 0;
        FindNext();
    }

    public PauliError Take()
    {
        PauliError error;
        if (NextTick < NextRandomTick)
        {
            error = injected[nextInjected++].Error;
        }
        else
        {
            error = PauliError.All[random.Choose(ratesPerTick)];
            nextRandom += random.Exponential() / totalPerTick;
        }

        FindNext();
        return error;
    }

    private void FindNext() =>
        NextTick = Math.Min(NextRandomTick, nextInjected < injected.Length ? injected[nextInjected].Tick : long.MaxValue);
}
