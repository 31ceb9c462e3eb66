using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Checks, value by value, whether times or row numbers rise in even steps.</summary>
internal sealed class EvenSteps
{
    private double sumOfSteps;
    private long steps;
    private bool hasPrevious;
    private double previous;

    /// <summary>The coarsest last digit at which two values were equal.</summary>
    private double tieResolution;
    private (double Step, long Place) smallest = (double.PositiveInfinity, 0);
    private (double Step, long Place) largest = (double.NegativeInfinity, 0);

    public long Count { get; private set; }

    public bool AreWhole { get; private set; } = true;

    public double Step => sumOfSteps / steps;

    /// <summary>Whether no value is below the one before, and the last is above the first.</summary>
    public bool Rise => steps > 0 && smallest.Step >= 0 && Step > 0;

    public bool AreEven => steps > 0 && Step > 0 && Fault is null;

    /// <summary>Whether they go up by exactly 1.</summary>
    public bool CountRows => AreWhole && smallest.Step == 1 && largest.Step == 1;

    /// <summary>The step that is furthest from the mean, and its place, if rounding does not explain it.</summary>
    private (double Step, long Place)? Fault
    {
        get
        {
            var worst = largest.Step - Step > Step - smallest.Step ? largest : smallest;

            // Times with too few digits repeat and then jump by their last digit, which is allowed. A duplicated row is not.
            double slack = 0.45 * Math.Abs(Step) + (tieResolution > 1.05 * Step ? tieResolution : 0);
            return steps == 0 || (Step > 0 && Math.Abs(worst.Step - Step) <= slack) ? null : worst;
        }
    }

    /// <summary>The step with the fewest digits that the rounding of the values allows.</summary>
    private double RoundStep => Enumerable.Range(0, 8).Select(digits => double.Parse(Step.ToString($"E{digits}", null), null))
        .FirstOrDefault(rounded => Math.Abs(rounded - Step) <= (largest.Step - smallest.Step) / steps, Step);

    /// <param name="value">The next value.</param>
    /// <param name="resolution">The size of its last stored digit.</param>
    /// <param name="place">Its line or index, for messages.</param>
    public void Add(double value, double resolution, long place)
    {
        if (hasPrevious)
        {
            double step = value - previous;
            sumOfSteps += step;
            steps++;
            tieResolution = step == 0 ? Math.Max(tieResolution, resolution) : tieResolution;
            smallest = step < smallest.Step || double.IsNaN(step) ? (step, place) : smallest;
            largest = step > largest.Step ? (step, place) : largest;
        }

        AreWhole &= double.IsInteger(value);
        previous = value;
        hasPrevious = true;
        Count++;
    }

    /// <summary>The next value begins another shot.</summary>
    public void Restart() => hasPrevious = false;

    /// <summary>What is uneven about the values, if anything.</summary>
    public string? Explain(string name, string placeWord)
    {
        if (Fault is not { } fault)
        {
            return null;
        }

        string average = double.IsFinite(Step) ? $", but by {Step:G6} on average" : "";
        return $"{placeWord} {fault.Place}: {name} steps by {fault.Step:G6}{average}. " +
            "Samples must be evenly spaced, with none missing.";
    }

    /// <summary>The sample period that these times give. Without a unit, steps of 1 only count rows.</summary>
    public StatedPeriod? Period(string? unit, string where) => TimeUnits.Seconds(unit) switch
    {
        _ when !AreEven => null,
        { } seconds => new StatedPeriod(StatedPeriod.Round(RoundStep * seconds), true, where),
        _ => CountRows ? null : new StatedPeriod(StatedPeriod.Round(RoundStep), false, where),
    };
}
