using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>A key's full name, its value (string, long, double, bool or object[]) and its line.</summary>
internal readonly record struct TomlEntry(string Name, object Value, int Line);

/// <summary>Flattens a TOML document to dotted keys that remember their lines.</summary>
internal static class TomlReader
{
    private const int LongestQuote = 100;
    private const int MostBrackets = 100;
    private static readonly TomlSerializerOptions Options = new() { MaxDepth = 16 };

    public static List<TomlEntry> Read(string text, string source)
    {
        var document = Parse(text, source);
        if (document.HasErrors)
        {
            var first = document.Diagnostics.First(message => message.Kind == DiagnosticMessageKind.Error);
            string line = text.Split('\n').ElementAtOrDefault(first.Span.Start.Line)?.Trim() ?? "";
            throw new InputException(
                $"{source}, line {first.Span.Start.Line + 1}: `{Shorten(line)}` is not valid TOML. "
                + $"{Hint(line) ?? Shorten(first.Message)}");
        }

        List<TomlEntry> entries = [.. document.KeyValues.SelectMany(pair => Flatten("", pair))];
        foreach (var table in document.Tables)
        {
            if (table is TableArraySyntax)
            {
                int line = table.Span.Start.Line + 1;
                throw new InputException(
                    $"{source}, line {line}: write the section as [{Name(table.Name!)}], in single brackets.");
            }

            entries.AddRange(table.Items.SelectMany(pair => Flatten(Name(table.Name!) + ".", pair)));
        }

        return entries;
    }

    /// <summary>Reads a TOML value, else a list of words, else a word, since shells remove the quotes.</summary>
    public static object ValueOrWord(string text)
    {
        text = text.Trim();
        if (text.AsSpan().Count('[') > MostBrackets)
        {
            return text;
        }

        if (!text.Contains('\n', StringComparison.Ordinal)
            && Parse($"value = {text}", "the command line") is { HasErrors: false } document
            && document.KeyValues.Single().Value is { } value
            && value is not (InlineTableSyntax or DateTimeValueSyntax or FloatValueSyntax { Value: double.NaN }))
        {
            return Value(value);
        }

        return text is ['[', .. var inner, ']'] ? SplitList(inner).Select(ValueOrWord).ToArray() : text;
    }

    /// <summary>Splits at the commas that are outside brackets and quotes.</summary>
    public static IEnumerable<string> SplitList(string text)
    {
        int depth = 0;
        int start = 0;
        bool quoted = false;
        for (int at = 0; at < text.Length; at++)
        {
            quoted ^= text[at] == '"';
            depth += quoted ? 0 : text[at] switch { '[' => 1, ']' => -1, _ => 0 };
            if (text[at] == ',' && depth == 0 && !quoted)
            {
                yield return text[start..at].Trim();
                start = at + 1;
            }
        }

        if (text[start..].Trim() is { Length: > 0 } last)
        {
            yield return last;
        }
    }

    public static string Shorten(string text) => text.Length <= LongestQuote ? text : text[..LongestQuote] + "…";

    private static DocumentSyntax Parse(string text, string source)
    {
        try
        {
            return SyntaxParser.Parse(text, Options, source);
        }
        catch (TomlException problem)
        {
            throw new InputException($"{source} is not valid TOML. {Shorten(problem.Message)}", problem);
        }
    }

    // The mistakes of someone who knows Python or INI files, for which the parser's own words are of little help.
    private static string? Hint(string line) => line.Split('#')[0].Split('=', 2, StringSplitOptions.TrimEntries) switch
    {
        [_, var value] when value.AsSpan().ContainsAny("“”‘’„") => "Use straight quotes (\").",
        [var key, "True" or "False"] parts => $"Write {key} = {parts[1].ToLowerInvariant()}.",
        [_, "" or "None"] => "Give a value, or leave the line out for the default.",
        [_, [>= '0' and <= '9' or '-', ..] value] when value.Contains(',', StringComparison.Ordinal) =>
            "Write numbers with a decimal point, and lists in square brackets.",
        [var key, var value] when Requoted(value) is { } meant =>
            $"Text, times and rates go in quotes: {key} = {Shorten(meant)}.",
        [['`', ..]] => "Remove this line, which belongs to the page that the text was copied from.",
        [var only] when only.Contains(':', StringComparison.Ordinal) => "Write key = value.",
        _ => null,
    };

    // The value with the quotes that it lacks, or null if that is not its problem.
    private static string? Requoted(string value)
    {
        if (value.AsSpan().ContainsAny("\"'{"))
        {
            return null;
        }

        object meant = ValueOrWord(value);
        bool isWordOrList = meant is object[] or (string and not ['[', ..]);
        return isWordOrList && TomlText.Value(meant) != value ? TomlText.Value(meant) : null;
    }

    private static IEnumerable<TomlEntry> Flatten(string prefix, KeyValueSyntax pair) => pair.Value is InlineTableSyntax table
        ? table.Items.SelectMany(item => Flatten($"{prefix}{Name(pair.Key!)}.", item.KeyValue!))
        : [new(prefix + Name(pair.Key!), Value(pair.Value!), pair.Key!.Span.Start.Line + 1)];

    private static string Name(KeySyntax key) => string.Join('.', key.DotKeys.Select(part => part.Key).Prepend(key.Key)
        .Select(part => part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text));

    private static object Value(ValueSyntax value) => value switch
    {
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax whole => whole.Value,
        FloatValueSyntax number => number.Value,
        BooleanValueSyntax flag => flag.Value,
        ArraySyntax list => list.Items.Select(item => Value(item.Value!)).ToArray(),
        _ => value.ToString().Trim(),
    };
}
