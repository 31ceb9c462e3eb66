using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>Finds the four channels, and their I and Q, in the labels of columns, arrays and files.</summary>
internal static partial class ChannelNames
{
    public static IReadOnlyList<string> All { get; } = ["X12", "X34", "Z13", "Z24"];

    /// <summary>The channel in a label such as <c>z13 (V)</c>, <c>run7_X12</c> or <c>Z1Z3</c>, if it names exactly one.</summary>
    public static string? In(string label) => Find(label) is { Value: var name }
        ? char.ToUpperInvariant(name[0]) + string.Concat(name.Where(char.IsAsciiDigit))
        : null;

    /// <summary>The label with a space in place of its channel's name.</summary>
    public static string Without(string label) =>
        Find(label) is { } name ? $"{label[..name.Index]} {label[(name.Index + name.Length)..]}" : label;

    /// <summary>Whether a label is a channel's name with nothing else but a unit or a quadrature.</summary>
    public static bool IsExactly(string label) => Exact().IsMatch(TimeUnits.Split(label).Name);

    /// <summary>The column that each label belongs in, or null unless they name each of the 4 or 8 columns once.</summary>
    public static int[]? Places(IReadOnlyList<string> labels, IReadOnlyList<string> order)
    {
        int perChannel = labels.Count / All.Count;
        int[] places = [.. labels.Select(label => Place(label, [.. order], perChannel))];
        return labels.Count is 4 or 8 && places.Order().SequenceEqual(Enumerable.Range(0, labels.Count)) ? places : null;
    }

    /// <summary>Whether two labels differ only in naming I and Q, in that order.</summary>
    public static bool AreIAndQ(string first, string second) =>
        InPhase().IsMatch(first) && Quadrature().IsMatch(second)
        && InPhase().Replace(first, "") == Quadrature().Replace(second, "");

    /// <summary>The labels of a tick's columns.</summary>
    public static IEnumerable<string> Labels(IEnumerable<string> channels, int columns) =>
        columns == All.Count ? channels : channels.SelectMany(name => new[] { name + "_I", name + "_Q" });

    // Of several matches, those that end a longer word are dropped: max12_Z13 is Z13, though it holds x12.
    private static Match? Find(string label)
    {
        var all = Channel().Matches(label).ToList();
        all = all.Count > 1 ? all.FindAll(name => !InWord().IsMatch(label.AsSpan(0, name.Index))) : all;
        return all is [var only] ? only : null;
    }

    private static int Place(string label, string[] order, int perChannel)
    {
        if (In(label) is not { } name)
        {
            return -1;
        }

        string rest = Without(label);
        int channel = Array.IndexOf(order, name);
        return perChannel switch
        {
            1 => channel,
            _ when Quadrature().IsMatch(rest) => 2 * channel + 1,
            _ when InPhase().IsMatch(rest) => 2 * channel,
            _ => -1,
        };
    }

    [GeneratedRegex("(x_?(1(_?x_?)?2|3(_?x_?)?4)|z_?(1(_?z_?)?3|2(_?z_?)?4))(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Channel();

    [GeneratedRegex("[a-hj-pr-z]$", RegexOptions.IgnoreCase)]
    private static partial Regex InWord();

    [GeneratedRegex("^[iq]?(x1x?2|x3x?4|z1z?3|z2z?4)(i|q|re|im|real|imag)?$")]
    private static partial Regex Exact();

    [GeneratedRegex("(?<![a-z])(i|re|real)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex InPhase();

    [GeneratedRegex("(?<![a-z])(q|im|imag)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Quadrature();
}
