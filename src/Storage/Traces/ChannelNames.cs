using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>Finds a code's channels, and their I and Q, in the labels of columns, arrays and files.</summary>
internal static partial class ChannelNames
{
    /// <summary>The channel in a label such as <c>z13 (V)</c>, <c>run7_X12</c> or <c>Z1Z3</c>, if it names exactly one.</summary>
    public static string? ChannelIn(this Code code, string label) => Find(code, label) is { } match ? NameOf(match) : null;

    public static bool HasAnyChannel(string label) => Code.All.Any(code => Find(code, label) is not null);

    /// <summary>The label with a space in place of its channel's name.</summary>
    public static string WithoutChannel(this Code code, string label) =>
        Find(code, label) is { } name ? $"{label[..name.Index]} {label[(name.Index + name.Length)..]}" : label;

    /// <summary>
    /// Whether a label is a channel's name with nothing else but a unit or a quadrature. Such a column is never taken by its
    /// position. Where the reading is strict, that holds for the channels of other codes too.
    /// </summary>
    public static bool IsChannelName(this Code code, string label) =>
        Exact().Match(TimeUnits.Split(label).Name) is { Success: true } match
        && (code.IsReadStrictly() || code.IndexOf(NameOf(match)) >= 0);

    /// <summary>The column that each label belongs in, or null unless they name each column once.</summary>
    /// <param name="code">The code.</param>
    /// <param name="labels">One for each channel, or for I and Q of each.</param>
    /// <param name="order">The channels as they are wanted. By default as the code has them.</param>
    public static int[]? Places(this Code code, IReadOnlyList<string> labels, IReadOnlyList<string>? order = null)
    {
        int perChannel = labels.Count / code.ChannelCount;
        int[] places = [.. labels.Select(label => Place(code, label, [.. order ?? code.Channels], perChannel))];
        return code.FitsColumns(labels.Count) && places.Order().SequenceEqual(Enumerable.Range(0, labels.Count)) ? places : null;
    }

    /// <summary>Whether two labels differ only in naming I and Q, in that order.</summary>
    public static bool AreIAndQ(string first, string second) =>
        InPhase().IsMatch(first) && Quadrature().IsMatch(second)
        && InPhase().Replace(first, "") == Quadrature().Replace(second, "");

    /// <summary>Whether the first does not name Q alone, nor the second I.</summary>
    public static bool MayBeIAndQ(string first, string second) =>
        (InPhase().IsMatch(first) || !Quadrature().IsMatch(first))
        && (Quadrature().IsMatch(second) || !InPhase().IsMatch(second));

    /// <summary>The labels of a tick's columns.</summary>
    public static IEnumerable<string> Labels(IEnumerable<string> channels, int columns) =>
        columns == channels.Count() ? channels : channels.SelectMany(name => new[] { name + "_I", name + "_Q" });

    private static string NameOf(Match match) =>
        char.ToUpperInvariant(match.Groups["kind"].Value[0]) + string.Concat(match.Value.Where(char.IsAsciiDigit));

    // Of several matches, those that end a longer word are dropped: max12_Z13 is Z13, though it holds x12.
    private static Match? Find(Code code, string label)
    {
        var all = Channel().Matches(label).Where(match => code.IndexOf(NameOf(match)) >= 0).ToList();
        all = all.Count > 1 ? all.FindAll(name => !InWord().IsMatch(label.AsSpan(0, name.Index))) : all;
        return all is [var only] ? only : null;
    }

    private static int Place(Code code, string label, string[] order, int perChannel)
    {
        if (code.ChannelIn(label) is not { } name)
        {
            return -1;
        }

        string rest = code.WithoutChannel(label);
        int channel = Array.IndexOf(order, name);
        return perChannel switch
        {
            1 => channel,
            _ when Quadrature().IsMatch(rest) => 2 * channel + 1,
            _ when InPhase().IsMatch(rest) => 2 * channel,
            _ => -1,
        };
    }

    [GeneratedRegex(@"(?<kind>[xz])_?[1-9](_?\k<kind>_?)?[1-9](?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Channel();

    [GeneratedRegex("[a-hj-pr-z]$", RegexOptions.IgnoreCase)]
    private static partial Regex InWord();

    [GeneratedRegex(@"^[iq]?(?<kind>[xz])[1-9]\k<kind>?[1-9](i|q|re|im|real|imag)?$")]
    private static partial Regex Exact();

    [GeneratedRegex("(?<![a-z])(i|re|real)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex InPhase();

    [GeneratedRegex("(?<![a-z])(q|im|imag)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Quadrature();
}
