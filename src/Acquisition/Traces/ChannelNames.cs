using System.Text.RegularExpressions;

namespace SyndromeMonitor.Acquisition.Traces;

/// <summary>Finds the four channels, and their I and Q, in the labels of columns, arrays and files.</summary>
internal static partial class ChannelNames
{
    public static IReadOnlyList<string> All { get; } = ["X12", "X34", "Z13", "Z24"];

    /// <summary>The channel in a label such as <c>z13 (V)</c> or <c>run7_X12</c>, if it names exactly one.</summary>
    public static string? In(string label) => Channel().Matches(label) is [var only] ? only.Value.ToUpperInvariant() : null;

    /// <summary>Whether a label is a channel's name with nothing else but a unit or a quadrature.</summary>
    public static bool IsExactly(string label) => Exact().IsMatch(TimeUnits.Split(label).Name);

    /// <summary>The column that each label belongs in, or null unless they name each of the 4 or 8 columns once.</summary>
    public static int[]? Places(IReadOnlyList<string> labels, IReadOnlyList<string> order)
    {
        int perChannel = labels.Count / All.Count;
        int[] places = [.. labels.Select(label => Place(label, [.. order], perChannel))];
        return labels.Count is 4 or 8 && places.Order().SequenceEqual(Enumerable.Range(0, labels.Count)) ? places : null;
    }

    /// <summary>The labels of a tick's columns.</summary>
    public static IEnumerable<string> Labels(IEnumerable<string> channels, int columns) =>
        columns == All.Count ? channels : channels.SelectMany(name => new[] { name + "_I", name + "_Q" });

    private static int Place(string label, string[] order, int perChannel)
    {
        if (In(label) is not { } name)
        {
            return -1;
        }

        string rest = Channel().Replace(label, " ");
        int channel = Array.IndexOf(order, name);
        return perChannel == 1 ? channel
            : Quadrature().IsMatch(rest) ? 2 * channel + 1
            : InPhase().IsMatch(rest) ? 2 * channel : -1;
    }

    [GeneratedRegex("(?<![a-hj-pr-z])(x12|x34|z13|z24)(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Channel();

    [GeneratedRegex("^[iq]?(x12|x34|z13|z24)(i|q|re|im|real|imag)?$")]
    private static partial Regex Exact();

    [GeneratedRegex("(?<![a-z])(i|re|real)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex InPhase();

    [GeneratedRegex("(?<![a-z])(q|im|imag)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Quadrature();
}
