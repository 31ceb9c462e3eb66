using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>The sizes, colours and axes that the plots of a calibration share. A channel's colour is its number.</summary>
internal static class Panel
{
    public const int Width = 430;
    public const int Height = 290;
    public const int PairColour = 4;
    public const int Black = 6;

    /// <summary>A plot of half a page's width, about one pair.</summary>
    public static Plot OfPair(int pair, PlotAxis x, PlotAxis y) =>
        Titled($"{(Channel)(2 * pair)} and {(Channel)((2 * pair) + 1)}", x, y);

    public static Plot Titled(string title, PlotAxis x, PlotAxis y) =>
        new(x, y) { Title = title, Width = Width, Height = Height };

    public static PlotAxis TimeInShot(Show.Unit unit) => TimeAxis("Time in the shot", unit) with { Min = 0 };

    public static PlotAxis TimeAxis(string title, Show.Unit unit) => new($"{title} ({unit.Name})");
}
