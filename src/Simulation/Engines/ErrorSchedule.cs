namespace SyndromeMonitor.Simulation;

/// <summary>An error whose time has come. A decay happens only to a qubit that is in 1.</summary>
internal readonly record struct DueError(PauliError Error, bool IsDecay = false);

/// <summary>Says when the errors of a shot are due: those of a Poisson process, and those injected at fixed times.</summary>
internal sealed class ErrorSchedule
{
    private readonly DueError[] kinds;
    private readonly double[] ratesPerTick;
    private readonly double totalPerTick;
    private readonly (long Tick, PauliError Error)[] injected;
    private SplitMix random;
    private double nextRandom;
    private int nextInjected;

    public ErrorSchedule(NoiseModel noise, double tickPeriod, Code code)
    {
        noise.RequireRareErrors(tickPeriod, code);
        var rates = code.Errors.Select(error => (Due: new DueError(error), Rate: noise.Rate(error)));
        if (!code.HasReadout)
        {
            // Without gauge qubits the state is a basis state, so a decay is a flip that waits for a 1.
            rates = rates.Concat(
                from qubit in Enumerable.Range(1, code.Qubits)
                select (new DueError(new PauliError(Syndrome.X, qubit), IsDecay: true), noise.Relaxation[qubit - 1]));
        }

        kinds = [.. rates.Select(each => each.Due)];
        ratesPerTick = [.. rates.Select(each => each.Rate * tickPeriod)];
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

    public DueError Take()
    {
        DueError error;
        if (NextTick < NextRandomTick)
        {
            error = new DueError(injected[nextInjected++].Error);
        }
        else
        {
            error = kinds[random.Choose(ratesPerTick)];
            nextRandom += random.Exponential() / totalPerTick;
        }

        FindNext();
        return error;
    }

    private void FindNext() =>
        NextTick = Math.Min(NextRandomTick, nextInjected < injected.Length ? injected[nextInjected].Tick : long.MaxValue);
}
