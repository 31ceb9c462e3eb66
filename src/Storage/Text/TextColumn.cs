using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Text;

/// <summary>How a row's time or number follows that of the row before.</summary>
internal enum TimeStep
{
    Unknown,
    GoesOn,
    Jumps,
    StartsAgain,
}

/// <summary>One column of numbers, and what reading it has shown.</summary>
/// <param name="name">Its heading, or empty.</param>
/// <param name="unit">Its unit, if the file gives one.</param>
/// <param name="index">Its place among the columns of numbers.</param>
internal sealed class TextColumn(string name, string? unit, int index)
{
    // Noise does not rise through this many rows.
    private const int RowsToJudge = 16;
    private const int RowsToJudgeTimes = 4;
    private readonly bool isTime = !ChannelNames.HasAnyChannel(name)
        && (Labels.IsTime(name) || TimeUnits.Seconds(unit) is not null);
    private double shotStart;
    private double latest;
    private long shotRows;

    /// <summary>Times and row numbers come first, unless their heading gives them away or they have none.</summary>
    public bool MayCountRows { get; set; } =
        (index < 2 && !name.Any(char.IsAsciiDigit)) || Labels.IsIndex(name);

    public string Name { get; set; } = name.Length > 0 ? name : $"column {index + 1}";

    public string? Unit => unit;

    public bool IsTime => isTime;

    /// <summary>Whether its heading, or its place if it has none, suits times or row numbers.</summary>
    public bool MayBeClock => name.Length == 0 ? index == 0 : name is "X" or "x" || Labels.IsIndex(name);

    /// <summary>Whether any of its numbers is written as a complex one.</summary>
    public bool IsComplex { get; set; }

    public EvenSteps Steps { get; } = new();

    /// <summary>The first cell that held no number, as a message. It matters only if the column is used.</summary>
    public string? Fault { get; private set; }

    /// <summary>Whether it holds times or row numbers.</summary>
    public bool IsCoordinate =>
        isTime || (MayCountRows && (Steps.Count >= RowsToJudge ? Steps.Rise : Steps.AreEven && Steps.Count > 2));

    /// <summary>Whether its values are the times or numbers of the ticks, and so must be evenly spaced.</summary>
    public bool MarksTicks => isTime || (IsCoordinate && (name is "X" or "x" || Labels.IsIndex(name)));

    public StatedPeriod? Period =>
        isTime || (MarksTicks && name.Length <= 1) ? Steps.Period(unit, name.Length > 0 ? $"the column \"{name}\"" : Name) : null;

    public void Add(double value, ReadOnlySpan<char> cell, long line)
    {
        if (isTime || MayCountRows || Steps.Count < RowsToJudge)
        {
            Steps.Add(value, TextNumber.Resolution(cell), line);
        }

        shotStart = shotRows++ == 0 ? value : shotStart;
        latest = value;
    }

    public void BeginShot()
    {
        Steps.Restart();
        shotRows = 0;
    }

    /// <summary>How the next value follows this shot's, if those have risen evenly for long enough to tell.</summary>
    public TimeStep StepTo(double next)
    {
        if (shotRows < (isTime ? RowsToJudgeTimes : RowsToJudge) || !Steps.AreEven)
        {
            return TimeStep.Unknown;
        }

        // A scope's trigger falls anywhere between two samples, so segments do not start at quite the same time.
        double slack = 2.5 * Steps.Step;
        return next switch
        {
            _ when next < latest && next <= shotStart + slack => TimeStep.StartsAgain,
            _ when Math.Abs(next - latest) > slack => TimeStep.Jumps,
            _ => TimeStep.GoesOn,
        };
    }

    public void Reject(long line, ReadOnlySpan<char> cell, string why) =>
        Fault ??= $"line {line}: {Name} has {(cell.IsEmpty ? "no value" : $"\"{cell[..Math.Min(40, cell.Length)]}\"")}, {why}";
}
