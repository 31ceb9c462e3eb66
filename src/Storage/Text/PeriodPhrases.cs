using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Text;

/// <summary>
/// Finds a sample period or rate among other words: <c>gain=3 dt=50ns</c>, <c>{"fs": 2e7}</c>, <c>sampled at 20 MHz</c>.
/// </summary>
internal static partial class PeriodPhrases
{
    // Longer lines are samples.
    private const int MaxChars = 4096;
    private static readonly char[] Delimiters = [.. ",;\t\"'{}|:=<>"];

    public static IEnumerable<Remark> In(string line)
    {
        int from = 0;
        foreach (Match number in Number().Matches(line[..Math.Min(line.Length, MaxChars)]))
        {
            string before = line[Math.Min(from, number.Index)..number.Index];
            var word = number.Groups["word"];
            from = IsUnit(word.Value) ? word.Index + word.Length : number.Index + number.Length;
            string[] fields = before.Split(Delimiters, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            var (phrase, unit) = fields switch
            {
                [.., var name, var last] when IsUnit(last) => (name, last),
                [.., var name] => (name, IsUnit(word.Value) || EndsValue(line, number, word) ? word.Value : ""),
                _ => ("", ""),
            };
            if (Names(phrase, assigned: before.TrimEnd().EndsWith('=')).FirstOrDefault(Labels.IsPeriodOrRate) is { } label)
            {
                yield return new Remark("", label, [$"{number.Value} {unit}".TrimEnd()]);
            }
        }
    }

    /// <summary>Turns <c>fs = 20,000,000</c> into plain digits, before its commas are taken for anything else.</summary>
    public static string Ungrouped(string line) =>
        Grouped().Replace(line, number => string.Concat(number.Value.Where(char.IsAsciiDigit)));

    private static bool IsUnit(string word) => TimeUnits.Seconds(word) is not null || TimeUnits.Hertz(word) is not null;

    /// <summary>Whether a word stands where a unit would, though it is none that is known.</summary>
    private static bool EndsValue(string line, Match number, Group word) =>
        word.Success && line.AsSpan((number.Index + number.Length)..word.Index).Trim(' ').IsEmpty
        && line.AsSpan(word.Index + word.Length).TrimStart(' ') is [] or [',' or ';' or '\t' or '"', ..];

    /// <summary>Words before a name may change its meaning, as in "max sample rate", so only a few are dropped.</summary>
    private static IEnumerable<string> Names(string phrase, bool assigned)
    {
        phrase = Verb().Replace(phrase.TrimStart('-', '*', '(', ')', ' '), "");
        yield return phrase;
        yield return phrase[(phrase.LastIndexOf('.') + 1)..];
        yield return assigned && Symbol().Match(phrase) is { Success: true } symbol ? symbol.Value : "";
        yield return phrase.EndsWith("sampled at", StringComparison.OrdinalIgnoreCase) ? "sample rate" : "";
        yield return phrase.EndsWith("sampled every", StringComparison.OrdinalIgnoreCase) ? "sample period" : "";
    }

    // Not a part of a name, date, time of day or formula. After a comma, the next comma ends a cell.
    [GeneratedRegex(
        @"(?<![\p{L}0-9_.])(?>((?<!,)[0-9]+,[0-9]+|[0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)(?![-:.][0-9]| ?[/*^×])" +
        @"(?=([ ,;\t(\[]*(?<word>(?>\p{L}[\p{L}/]*))(?![0-9_]| ?[:=]))?)")]
    private static partial Regex Number();

    [GeneratedRegex(@"(?<=[:=] *)[0-9]{1,3}([,._' ])[0-9]{3}(\1[0-9]{3})+(?![0-9])")]
    private static partial Regex Grouped();

    [GeneratedRegex("^(the|with|at|and) | (is|was|of)$", RegexOptions.IgnoreCase)]
    private static partial Regex Verb();

    [GeneratedRegex(@"(?<=[ (])(dt|fs|\w+_\w+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Symbol();
}
