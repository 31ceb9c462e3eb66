namespace SyndromeMonitor.Acquisition.Traces.Arrays;

/// <summary>Checks, value by value, whether times or row numbers rise in even steps.</summary>
internal sealed class EvenSteps
{
    private double first;
    private double last;
    private double coarsest;
    private (double Step, long Place) least = (double.PositiveInfinity, 0);
    private (double Step, long Place) most = (double.NegativeInfinity, 0);

    public long Count { get; private set; }

    public bool AreWhole { get; private set; } = true;

    public double Step => (last - first) / (Count - 1);

    /// <summary>Whether no value is below the one before, and the last is above the first.</summary>
    public bool Rise => Count > 1 && least.Step >= 0 && Step > 0;

    public bool AreEven => Count > 1 && Step > 0 && Fault is null;

    /// <summary>Whether they go up by exactly 1.</summary>
    public bool CountRows => AreWhole && least.Step == 1 && most.Step == 1;

    /// <summary>The step that is furthest from the mean, and its place, if rounding does not explain it.</summary>
    public (double Step, long Place)? Fault
    {
        get
        {
            var worst = most.Step - Step > Step - least.Step ? most : least;

            // Where rounding is as coarse as a step, only repeated values can tell it from a missing row.
            double slack = 0.3 * Math.Abs(Step) + (least.Step == 0 ? coarsest : Math.Min(coarsest, 0.15 * Math.Abs(Step)));
            return Count < 2 || (Step > 0 && Math.Abs(worst.Step - Step) <= slack) ? null : worst;
        }
    }

    /// <param name="value">The next value.</param>
    /// <param name="resolution">The size of its last stored digit.</param>
    /// <param name="place">Its line or index, for messages.</param>
    public void Add(double value, double resolution, long place)
    {
        if (Count++ == 0)
        {
            first = value;
        }
        else
        {
            double step = value - last;
            least = step < least.Step || double.IsNaN(step) ? (step, place) : least;
            most = step > most.Step ? (step, place) : most;
        }

        AreWhole &= double.IsInteger(value);
        coarsest = value == 0 ? coarsest : Math.Max(coarsest, resolution);
        last = value;
    }

    /// <summary>The sample period that these times give. Without a unit, steps of 1 only count rows.</summary>
    public StatedPeriod? Period(string? unit, string where) => TimeUnits.Seconds(unit) switch
    {
        _ when !AreEven => null,
        { } seconds => new StatedPeriod(TimeUnits.Tidy(Step * seconds), true, where),
        _ => CountRows ? null : new StatedPeriod(TimeUnits.Tidy(Step), false, where),
    };
}
