using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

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
    private const char ZeroWidthSpace = '\u200B';
    private const double ScriptSize = 0.75;

    /// <summary>Text with a space for each character that XML forbids or that marks a script.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => rune.IsBmp && IsForbidden((char)rune.Value) ? " " : rune.ToString()));

    /// <summary>Text that may be a file's name, whose braces are no formula.</summary>
    public static string Literal(string text) => Unscripted(Printable(text));

    /// <summary>Text with _{subscripts} and ^{superscripts}.</summary>
    public static string Formula(string text) => Unscripted(Script().Replace(Printable(text), MarkScript));

    /// <summary>The characters that are drawn, each with its size relative to the font's.</summary>
    public static IEnumerable<(char Letter, double Size)> Letters(string text)
    {
        double size = 1;
        foreach (char letter in text)
        {
            if (letter is Lower or Raise or End)
            {
                size = letter == End ? 1 : ScriptSize;
            }
            else if (letter != ZeroWidthSpace)
            {
                yield return (letter, size);
            }
        }
    }

    /// <summary>Turns the marked scripts of an SVG text element into spans.</summary>
    public static void LayOut(XElement text)
    {
        // Viewers disagree about dominant-baseline, and it would align a script by its own smaller size.
        string baseline = (string?)text.Attribute("dominant-baseline") switch
        {
            "hanging" => "0.85em",
            "middle" => "0.35em",
            _ => "-0.25em",
        };
        text.SetAttributeValue("dy", baseline);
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

    private static bool IsForbidden(char letter) =>
        !XmlConvert.IsXmlChar(letter) || char.IsControl(letter) || letter is >= Lower and <= End;

    private static string MarkScript(Match script) => $"{(script.Value[0] == '_' ? Lower : Raise)}{script.Groups[1].Value}{End}";

    // OxyPlot would take any _{ or ^{ that is left for a script of its own.
    private static string Unscripted(string text) => ScriptStart().Replace(text, $"{ZeroWidthSpace}");

    [GeneratedRegex(@"[_^]\{([^{}]*)\}")]
    private static partial Regex Script();

    [GeneratedRegex(@"(?<=[_^])(?=\{)")]
    private static partial Regex ScriptStart();
}
