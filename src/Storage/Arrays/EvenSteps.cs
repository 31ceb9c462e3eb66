using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Checks, value by value, whether times or row numbers rise in even steps.</summary>
internal sealed class EvenSteps
{
    private double risen;
    private long steps;
    private bool following;
    private double last;

    /// <summary>The coarsest last digit at which two values were equal.</summary>
    private double tiedAt;
    private (double Step, long Place) least = (double.PositiveInfinity, 0);
    private (double Step, long Place) most = (double.NegativeInfinity, 0);

    public long Count { get; private set; }

    public bool AreWhole { get; private set; } = true;

    public double Step => risen / steps;

    /// <summary>Whether no value is below the one before, and the last is above the first.</summary>
    public bool Rise => steps > 0 && least.Step >= 0 && Step > 0;

    public bool AreEven => steps > 0 && Step > 0 && Fault is null;

    /// <summary>Whether they go up by exactly 1.</summary>
    public bool CountRows => AreWhole && least.Step == 1 && most.Step == 1;

    /// <summary>The step that is furthest from the mean, and its place, if rounding does not explain it.</summary>
    private (double Step, long Place)? Fault
    {
        get
        {
            var worst = most.Step - Step > Step - least.Step ? most : least;

            // Times with too few digits repeat, and then jump by their last digit. A row that is there twice repeats without that.
            double slack = 0.45 * Math.Abs(Step) + (tiedAt > 1.05 * Step ? tiedAt : 0);
            return steps == 0 || (Step > 0 && Math.Abs(worst.Step - Step) <= slack) ? null : worst;
        }
    }

    /// <summary>The step with the fewest digits that the rounding of the values allows.</summary>
    private double RoundStep => Enumerable.Range(0, 8).Select(digits => double.Parse(Step.ToString($"E{digits}", null), null))
        .FirstOrDefault(rounded => Math.Abs(rounded - Step) <= (most.Step - least.Step) / steps, Step);

    /// <param name="value">The next value.</param>
    /// <param name="resolution">The size of its last stored digit.</param>
    /// <param name="place">Its line or index, for messages.</param>
    public void Add(double value, double resolution, long place)
    {
        if (following)
        {
            double step = value - last;
            risen = risen + step;
            steps = steps + 1;
            tiedAt = step == 0 ? Math.Max(tiedAt, resolution) : tiedAt;
            least = step < least.Step || double.IsNaN(step) ? (step, place) : least;
            most = step > most.Step ? (step, place) : most;
        }

        AreWhole &= double.IsInteger(value);
        last = value;
        following = true;
        Count = Count + 1;
    }

    /// <summary>The next value begins another shot.</summary>
    public void Restart() => following = false;

    /// <summary>What is uneven about the values, if anything.</summary>
    public string? Explain(string name, string placeWord) => Fault is not { } fault ? null
        : $"{placeWord} {fault.Place}: " +
            $"{name} steps by {fault.Step:G6}{(double.IsFinite(Step) ? $", but by {Step:G6} on average" : "")}. " +
            "Samples must be evenly spaced, with none missing.";

    /// <summary>The sample period that these times give. Without a unit, steps of 1 only count rows.</summary>
    public StatedPeriod? Period(string? unit, string where) => TimeUnits.Seconds(unit) switch
    {
        _ when !AreEven => null,
        { } seconds => new StatedPeriod(TimeUnits.Tidy(RoundStep * seconds), true, where),
        _ => CountRows ? null : new StatedPeriod(TimeUnits.Tidy(RoundStep), false, where),
    };
}
