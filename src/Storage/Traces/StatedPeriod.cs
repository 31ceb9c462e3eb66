namespace SyndromeMonitor.Storage.Traces;

/// <summary>A sample period found in a file.</summary>
/// <param name="Value">In seconds if <paramref name="HasUnit"/>, else the bare number.</param>
/// <param name="HasUnit">Whether the file gives the unit.</param>
/// <param name="Where">The column, array or attribute that states it.</param>
internal sealed record StatedPeriod(double Value, bool HasUnit, string Where)
{
    private const int Digits = 6;

    // Times are often printed with few digits.
    private const double Tolerance = 2e-3;

    // A bare number above this is far likelier to count ns or µs than seconds.
    private const double LongestBareSeconds = 1e-4;

    /// <summary>The period in seconds, unless its unit is unknown.</summary>
    public double? Seconds => HasUnit || Value <= LongestBareSeconds ? Value : null;

    /// <summary>The period that a labelled number states, if its label is that of a sample period or a sample rate.</summary>
    public static StatedPeriod? FromLabel(string label, double value, string? unit, string where)
    {
        if (!double.IsFinite(value) || value <= 0)
        {
            return null;
        }

        unit = string.IsNullOrWhiteSpace(unit) ? TimeUnits.Split(label).Unit : unit;
        if (Labels.IsPeriod(label))
        {
            double? seconds = TimeUnits.Seconds(unit);
            return new StatedPeriod(Round(value * (seconds ?? 1)), seconds is not null, where);
        }

        double? hertz = TimeUnits.Hertz(unit);
        return Labels.IsRate(label) ? new StatedPeriod(Round(1 / (value * (hertz ?? 1))), hertz is not null, where) : null;
    }

    /// <summary>Keeps seven digits, so that a stored 100 ns gives the same ticks as a configured one.</summary>
    public static double Round(double seconds) => double.Parse($"{seconds:E6}", null);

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
            $"{file}: {Where} gives a sample period of {this}, but input.sample_period is {Show.Time(wanted, Digits)}. " +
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
        if (stated.Find(period => !period.Agrees(stated[0])) is { } other)
        {
            throw new InputException(
                $"{file}: {stated[0].Where} gives a sample period of {stated[0]}, but {other.Where} gives {other}. " +
                "Give --ignore-time to use input.sample_period instead.");
        }

        return stated.FirstOrDefault();
    }

    public override string ToString() => Seconds is { } seconds ? Show.Time(seconds, Digits) : $"{Value:G6} (no unit)";
}
