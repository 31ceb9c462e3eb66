using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;

namespace SyndromeMonitor.Reports;

/// <summary>
/// Text in plots. OxyPlot would place each subscript by its own measure of a font that the viewer may not have, so scripts pass
/// through it between private characters and become SVG spans, which the viewer lays out.
/// </summary>
internal static partial class PlotText
{
    private const char Lower = '\uE000';
    private const char Raise = '\uE001';
    private const char End = '\uE002';
    private const double ScriptSize = 0.75;

    /// <summary>Text without the characters that XML forbids.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        rune.IsBmp && (char)rune.Value is var c && (!XmlConvert.IsXmlChar(c) || char.IsControl(c) || c is >= Lower and <= End)
            ? " "
            : rune.ToString()));

    /// <summary>Text that may be a file's name, whose braces are no formula.</summary>
    public static string Literal(string text) => Unscripted(Printable(text));

    /// <summary>Text with _{subscripts} and ^{superscripts}.</summary>
    public static string Formula(string text) =>
        Unscripted(Script()
            .Replace(Printable(text), match => $"{(match.Value[0] == '_' ? Lower : Raise)}{match.Groups[1].Value}{End}"));

    public static void LayOut(XElement text)
    {
        // Viewers disagree about dominant-baseline, and it would align a script by its own smaller size.
        text.SetAttributeValue("dy",
            (string?)text.Attribute("dominant-baseline") switch { "hanging" => "0.85em", "middle" => "0.35em", _ => "-0.25em" });
        text.SetAttributeValue("dominant-baseline", null);
        string[] parts = text.Value.Split(End);
        text.RemoveNodes();
        double shift = 0;
        XElement Span(string content, double to, bool small)
        {
            var span = new XElement(text.Name.Namespace + "tspan", new XAttribute("dy", to - shift), content);
            span.SetAttributeValue("font-size", small ? FormattableString.Invariant($"{ScriptSize}em") : null);
            shift = to;
            return span;
        }

        foreach (string part in parts)
        {
            string[] halves = part.Split(Lower, Raise);
            if (halves[0].Length > 0)
            {
                text.Add(shift == 0 ? halves[0] : Span(halves[0], 0, small: false));
            }

            if (halves is [_, { Length: > 0 } script])
            {
                text.Add(Span(script, part.Contains(Lower, StringComparison.Ordinal) ? 3 : -5, small: true));
            }
        }
    }

    public static IRenderContext Measurer() => new HelveticaMeasurer();

    private static string Unscripted(string text) => ScriptStart().Replace(text, "\u200B");

    [GeneratedRegex(@"[_^]\{([^{}]*)\}")]
    private static partial Regex Script();

    [GeneratedRegex(@"(?<=[_^])(?=\{)")]
    private static partial Regex ScriptStart();

#pragma warning disable CS0618 // Its PDF output is obsolete; its table of Helvetica's widths is what the SVG exporter itself uses.
    private sealed class HelveticaMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
#pragma warning restore CS0618
    {
        // The table is in points, and has no Greek letters. A little is added for wider stand-in fonts.
        private const double PixelsPerPoint = 1.03 * 96 / 72;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            string latin = string.Concat((text ?? "").Where(c => c is not ('\u200B' or Lower or Raise or End))
                .Select(c => c < 127 ? c : char.IsUpper(c) ? 'O' : 'n'));
            return new(PixelsPerPoint * base.MeasureText(latin, "Helvetica", fontSize, fontWeight).Width,
                latin.Length > 0 ? 1.2 * fontSize : 0);
        }
    }
}
