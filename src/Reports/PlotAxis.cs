namespace SyndromeMonitor.Reports;

/// <summary>An axis. Its title carries the unit, and may hold _{subscripts} and ^{superscripts}.</summary>
internal sealed record PlotAxis(string Title, bool Log = false, double? Min = null, double? Max = null)
{
    /// <summary>Names for the positions 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public bool Shows(double value) => double.IsFinite(value) && (!Log || value > 0);
}
