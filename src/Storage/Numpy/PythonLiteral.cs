using System.Globalization;
using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Numpy;

/// <summary>Parses the Python literals of a .npy header into strings, longs, bools, lists and dictionaries.</summary>
internal sealed partial class PythonLiteral
{
    private const int MaxNesting = 16;
    private readonly string text;
    private int at;

    private PythonLiteral(string text) => this.text = text;

    /// <exception cref="FormatException">The text is not one such literal.</exception>
    public static object Parse(string text)
    {
        var parser = new PythonLiteral(text);
        object value = parser.Value(0);
        return text.AsSpan(parser.at).Trim(" \t\r\n\0").IsEmpty ? value : throw parser.Unexpected();
    }

    private object Value(int depth)
    {
        if (depth > MaxNesting)
        {
            throw new FormatException($"it nests more than {MaxNesting} deep");
        }

        if (Take('{'))
        {
            Dictionary<string, object> entries = [];
            Items('}', () =>
            {
                if (Value(depth + 1) is not string key || !Take(':') || !entries.TryAdd(key, Value(depth + 1)))
                {
                    throw Unexpected();
                }
            });
            return entries;
        }

        if (Take('(') || Take('['))
        {
            List<object> items = [];
            Items(text[at - 1] == '(' ? ')' : ']', () => items.Add(Value(depth + 1)));
            return items;
        }

        return Scalar();
    }

    private object Scalar()
    {
        var atom = Atom().Match(text, at);
        at += atom.Success ? atom.Length : throw Unexpected();
        if (atom.Groups["text"] is { Success: true } quoted)
        {
            return quoted.Value;
        }

        return atom.Groups["number"] is { Success: true } number
            ? long.Parse(number.Value, CultureInfo.InvariantCulture)
            : atom.Value == "True";
    }

    private void Items(char close, Action item)
    {
        while (!Take(close))
        {
            item();
            if (Take(close))
            {
                return;
            }

            if (!Take(','))
            {
                throw Unexpected();
            }
        }
    }

    private bool Take(char wanted)
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
        {
            at++;
        }

        bool found = at < text.Length && text[at] == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private FormatException Unexpected() => new($"it cannot be read at character {at + 1}");

    // Python 2 wrote u before some strings and L after some integers.
    [GeneratedRegex("""\G(u?'(?<text>([^'\\]|\\.)*)'|u?"(?<text>([^"\\]|\\.)*)"|(?<number>[0-9]{1,18})L?|True|False)""",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Atom();
}
