namespace SyndromeMonitor.Detector;

/// <summary>
/// Page's cumulative sum (CUSUM): the log odds for a fault since they were lowest. It trips at a limit, and holds until later
/// shots have taken the sum back to 0. By chance it trips about once in exp(limit) shots.
/// </summary>
/// <param name="limit">The log odds at which it trips.</param>
/// <param name="toClear">The log odds against the fault that clear it.</param>
/// <param name="headStart">The sum at first, for a fault that a rig has from the start or never.</param>
internal sealed class SequentialTest(float limit, float toClear, float headStart = 0)
{
    // Just over a third of the limit, so that it takes three shots to trip: one odd shot is no broken rig.
    private readonly float longestStep = 0.34f * limit;

    public float Sum { get; private set; } = headStart;

    public bool Tripped { get; private set; }

    /// <summary>Whether it has tripped, or is over half way there.</summary>
    public bool Suspected => Tripped || Sum > limit / 2;

    public void Add(float logOdds)
    {
        Sum = Math.Max(0, Sum + Math.Clamp(logOdds, -longestStep, longestStep));
        Tripped = Tripped ? Sum > 0 : Sum >= limit;
        if (Tripped)
        {
            Sum = Math.Min(Sum, toClear);
        }
    }

    /// <summary>Leaves it this much from clearing, at most.</summary>
    public void Cap(float most) => Sum = Math.Min(Sum, most);

    public void Clear()
    {
        Sum = 0;
        Tripped = false;
    }
}
