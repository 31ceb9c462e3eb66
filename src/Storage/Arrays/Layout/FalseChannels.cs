using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>
/// Refuses columns that were taken for the channels only because there are so many of them, and that are something else.
/// Whatever a faulty rig could have recorded passes, so that the health and evidence checks can name the fault.
/// </summary>
internal static partial class FalseChannels
{
    /// <summary>Refuses headings such as CH1, CH1 Peak Detect, CH2 and CH2 Peak Detect.</summary>
    public static void CheckNames(string name, string[] labels, Code code)
    {
        string[] measured = Array.FindAll(labels, label => !Computed().IsMatch(label));
        int channels = measured.DistinctBy(Source).Count();
        bool marked = measured.Length < labels.Length || labels.Any(label => Word().Matches(label).Any(IsAspect));
        if (marked && channels > 0 && channels < code.ChannelCount)
        {
            throw Refusal(name, channels, code.ChannelCount, $"Its columns are {string.Join(", ", labels)}. " +
                "If each is a channel after all, name them, or their array, with --dataset.");
        }

        bool Fits(string[] pair) => pair is [var i, var q]
            && (ChannelNames.AreIAndQ(i, q) || (!code.IsReadStrictly() && ChannelNames.MayBeIAndQ(i, q)));
        if (marked && labels.Length > code.ChannelCount && !labels.Chunk(2).All(Fits))
        {
            throw new InputException(
                $"{name} has the columns {string.Join(", ", labels)}, which are not I then Q of each channel in turn. " +
                "Name the signals with --dataset in the order of input.channels, each I before its Q.");
        }
    }

    /// <summary>A warning, if real numbers that only their shape shows to be I and Q may be another code's channels.</summary>
    public static IEnumerable<string> DoubtsOfIAndQ(string name, AxisMap map, int columns, TraceOptions options)
    {
        // An array of (channel, tick, iq) may as well be one of (shot, tick, channel).
        bool mayBeShots = map.Roles is [Axis.Channel, Axis.Tick, Axis.Iq] && options.Axes is null;
        long channels = mayBeShots ? map[Axis.Iq] : columns;
        string labels = string.Join(", ", ChannelNames.Labels(options.ChannelOrder, columns));
        return from other in Code.All
               where other.ChannelCount == channels && other != options.Code && (mayBeShots || map[Axis.Iq] == 1)
               select $"{name} is taken as {labels}. If it holds the channels of {other}, set code.name." +
                   (mayBeShots ? "" : " If only some columns are signals, name them with --dataset.");
    }

    /// <summary>Refuses times or row numbers among the columns, and columns that all come in copies.</summary>
    /// <param name="name">For messages.</param>
    /// <param name="columns">The first ticks of each channel.</param>
    public static void CheckSamples(string name, double[][] columns)
    {
        // A signal generator may put a ramp on every channel.
        int[] ramps = [.. Enumerable.Range(0, columns.Length).Where(column => TimeColumns.IsRamp(columns[column]))];
        if (ramps.Length > 0 && 2 * ramps.Length <= columns.Length)
        {
            throw Refusal(name, columns.Length - ramps.Length, columns.Length,
                $"Column {ramps[0] + 1} rises in even steps, so it holds times or row numbers. Save all channels beside it.");
        }

        // A single copy may be a rig's mistake, which the evidence checks name.
        int[] originals = [.. columns.Select(column => Array.FindIndex(columns, other => IsCopy(column, other)))];
        int[] copies = [.. Enumerable.Range(0, columns.Length).Where(i => originals[i] >= 0 && originals[i] < i)];
        if (2 * copies.Length >= columns.Length)
        {
            throw Refusal(name, columns.Length - copies.Length, columns.Length,
                $"Column {copies[0] + 1} is a copy of another (column {originals[copies[0]] + 1}), noise and all. " +
                "Check that each channel is recorded from its own input, and saved once.");
        }
    }

    /// <summary>The same noise, but for an offset. Two inputs may be dead or clipped alike, but never have that.</summary>
    private static bool IsCopy(double[] column, double[] other)
    {
        double rounding = 1e-5 * (column.Max() - column.Min());
        return column.Zip(other, (a, b) => a - b).All(shift => Math.Abs(shift - (column[0] - other[0])) <= rounding)
            && IsNoisy(column);
    }

    // White noise turns at two ticks in three.
    private static bool IsNoisy(double[] values) => values.Distinct().Count() >= AxisMap.FewTicks
        && 3 * Enumerable.Range(1, values.Length - 2)
            .Count(i => (values[i] - values[i - 1]) * (values[i + 1] - values[i]) < 0) >= values.Length;

    /// <summary>A label without the words that say which aspect of a signal it holds.</summary>
    private static string Source(string label) =>
        string.Join(' ', Word().Matches(Unit().Replace(label, "")).Where(word => !IsAspect(word))).ToLowerInvariant();

    private static bool IsAspect(Match word) => Aspect().IsMatch(word.Value);

    private static InputException Refusal(string name, int found, int needed, string why) => new(
        $"{name} is no trace as it stands: {ArrayNames.Channels(found)} found, {ChannelCounts.InWords(needed)} needed. {why}");

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{L}+|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\s*[(\[]([mµun]?V|dBm?|deg|rad)[)\]]$")]
    private static partial Regex Unit();

    [GeneratedRegex(
        "^(peak|detect|min|max|minimum|maximum|env|envelope|mean|avg|average|std|err|error|raw|filtered|smoothed|fit" +
        "|i|q|re|im|real|imag|abs|mag|magnitude|amplitude|phase)$", RegexOptions.IgnoreCase)]
    private static partial Regex Aspect();

    // What a scope computes or remembers.
    [GeneratedRegex("(^|/)(math|ref|fft) ?[0-9a-d]?( ?[(\\[].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Computed();
}
