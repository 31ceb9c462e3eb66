namespace SyndromeMonitor.Storage.Traces;

/// <summary>A sample period found in a file.</summary>
/// <param name="Value">In seconds if <paramref name="HasUnit"/>, else the bare number.</param>
/// <param name="HasUnit">Whether the file gives the unit.</param>
/// <param name="Where">The column, array or attribute that states it.</param>
internal sealed record StatedPeriod(double Value, bool HasUnit, string Where)
{
    // Times are often printed with few digits.
    private const double Tolerance = 2e-3;

    // A bare number above this is far likelier to count ns or µs than seconds.
    private const double LongestBareSeconds = 1e-4;

    /// <summary>The period in seconds, unless the unit is in doubt.</summary>
    public double? Seconds => HasUnit || Value <= LongestBareSeconds ? Value : null;

    /// <summary>The period to use, given the one that the configuration states, if it states one.</summary>
    public double Reconcile(double? configured, string file)
    {
        if (configured is not { } wanted)
        {
            return Seconds ?? throw new InputException(
                $"{file}: {Where} gives a sample period of {Value:G6} in no stated unit. " +
                $"Say which with --set input.sample_period={Value:G6}us or the like.");
        }

        return Agrees(new StatedPeriod(wanted, true, "")) ? wanted : throw new InputException(
            $"{file}: {Where} gives a sample period of {this}, but input.sample_period is {TimeUnits.Format(wanted)}. " +
            "Correct or remove that key, or give --ignore-time if the file is wrong.");
    }

    public bool Agrees(StatedPeriod other)
    {
        double ratio = Value / other.Value;
        if (Seconds is null || other.Seconds is null)
        {
            ratio /= Math.Pow(1000, Math.Round(Math.Log(ratio, 1000)));
        }

        return Math.Abs(ratio - 1) <= Tolerance;
    }

    /// <summary>The one period that all of these state.</summary>
    public static StatedPeriod? Common(IEnumerable<StatedPeriod?> periods, string file)
    {
        var stated = periods.OfType<StatedPeriod>().OrderBy(period => period.Seconds is null).ToList();
        return stated.Find(period => !period.Agrees(stated[0])) is not { } other
            ? stated.FirstOrDefault()
            : throw new InputException(
            $"{file}: {stated[0].Where} gives a sample period of {stated[0]}, but {other.Where} gives {other}. " +
            "Give --ignore-time to use input.sample_period instead.");
    }

    public override string ToString() => Seconds is { } seconds ? TimeUnits.Format(seconds) : $"{Value:G6} (no unit)";
}
