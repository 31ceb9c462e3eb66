using OxyPlot;

namespace SyndromeMonitor.Reports;

/// <summary>The room that a text gets in a plot: its width in Helvetica, up to a limit in pixels.</summary>
#pragma warning disable CS0618 // OxyPlot's PDF output is obsolete, but only it has a table of Helvetica's widths.
internal sealed class TextMeasurer(double maxWidth) : PdfRenderContext(1, 1, OxyColors.White)
#pragma warning restore CS0618
{
    private const double PixelsPerPoint = 96.0 / 72;
    private const double LineHeight = 1.2;
    private const char FirstEastAsian = '\u2E80';

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        double width = 0;
        foreach (var (letter, size) in PlotText.Letters(text ?? ""))
        {
            width += size * PixelsPerPoint * base.MeasureText(InAscii(letter), "Helvetica", fontSize, fontWeight).Width;
        }

        return new(Math.Min(width, maxWidth), width > 0 ? LineHeight * fontSize : 0);
    }

    // The table holds ASCII alone, so any other letter counts as one of about its width.
    private static string InAscii(char letter) => letter switch
    {
        <= '~' => $"{letter}",
        >= FirstEastAsian => "W",
        _ when char.IsUpper(letter) => "O",
        _ => "n",
    };
}
