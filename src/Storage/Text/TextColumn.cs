using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Text;

/// <summary>One column of numbers, and what reading it has shown.</summary>
/// <param name="name">Its heading, or empty.</param>
/// <param name="unit">Its unit, if the file gives one.</param>
/// <param name="index">Its place among the columns of numbers.</param>
internal sealed class TextColumn(string name, string? unit, int index)
{
    // Noise does not rise through this many rows.
    private const int RowsToJudge = 16;
    private readonly bool isTime = ChannelNames.In(name) is null
        && (Labels.IsTime(name) || TimeUnits.Seconds(unit) is not null);

    /// <summary>Times and row numbers come first, unless their heading gives them away or they have none.</summary>
    public bool MayCountRows { get; set; } =
        (index < 2 && !name.Any(char.IsAsciiDigit)) || Labels.IsIndex(name);

    public string Name { get; set; } = name.Length > 0 ? name : $"column {index + 1}";

    public string? Unit => unit;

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
    }

    public void Reject(long line, ReadOnlySpan<char> cell, string why) =>
        Fault ??= $"line {line}: {Name} has {(cell.IsEmpty ? "no value" : $"\"{cell[..Math.Min(40, cell.Length)]}\"")}, {why}";
}
