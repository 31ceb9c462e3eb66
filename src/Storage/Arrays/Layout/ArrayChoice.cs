using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Picks the arrays of a file that hold the channels, where only one choice is sensible.</summary>
internal static partial class ArrayChoice
{
    /// <summary>One array with all channels, or one for each.</summary>
    public static List<StoredArray> Whole(ArrayFile file, TraceOptions options)
    {
        if (options.Datasets is { } names)
        {
            return ArrayNames.Resolve(file, names);
        }

        var signals = Signals(file);
        var candidates = Candidates(file, signals, options);
        signals = Once(signals);
        if (candidates is [var only])
        {
            return only;
        }

        if (candidates.Count > 1)
        {
            var choices = candidates.Take(ArrayNames.MaxListed)
                .Select(arrays => $"\n  {Option(arrays)}   {arrays[0].ShapeText}");
            throw new InputException($"{file.Path} holds more than one trace. Give one of:{string.Concat(choices)}");
        }

        // A lone array gets the more exact message about its axes.
        return signals is [{ IsVector: false }] || (signals is [_] && options.Axes is not null)
            ? signals
            : throw NoTrace(file, signals);
    }

    /// <summary>The channels of a file that holds only some of them; null if it holds all or none.</summary>
    public static List<StoredArray>? Part(ArrayFile file, TraceOptions options, bool namedAfterChannel)
    {
        var arrays = options.Datasets is { } names ? ArrayNames.Resolve(file, names) : Once(Signals(file));
        int most = Math.Max(2, options.Code.ChannelCount / 2);
        if (arrays.Count > most || (!namedAfterChannel && arrays.Exists(array => IsStacked(array, options))))
        {
            return null;
        }

        arrays = [.. arrays.SelectMany(array => TimeColumns.Separate(file, array, options))];
        bool oneChannel = namedAfterChannel || (arrays is [var i, var q] && ChannelNames.AreIAndQ(i.Leaf, q.Leaf));
        bool whole = arrays.Count == options.Code.ChannelCount && !oneChannel;
        return arrays.Count > 0 && arrays.Count <= most && !whole ? arrays : null;
    }

    /// <summary>The refusal of a file with too few or too many channels.</summary>
    public static InputException NoTrace(ArrayFile file, List<StoredArray> signals)
    {
        var alike = signals.GroupBy(array => array.ShapeText).MaxBy(set => set.Count())?.ToList() ?? [];
        string found = ArrayNames.Channels(alike.Count);
        int channels = file.Code.ChannelCount;
        string needed = ChannelCounts.InWords(channels);
        string all = channels == 2 ? "both" : $"all {needed}";
        string why = alike.Count switch
        {
            0 => "no array of numbers was found",
            var count when count < channels =>
                $"{found} found, {needed} needed. If each channel has its own file, name {all} files",
            _ => $"{found} found, and nothing says which is which. " +
                $"Name {needed} in the order of input.channels, such as {Option(alike.Take(channels))}",
        };
        string link = file.Arrays.Find(array => array.IsBrokenLink) is { } broken ? $" {broken.Name} is {broken.TypeName}." : "";
        return new InputException(
            $"{file.Path} is no trace as it stands: {why}.{link} It holds:{ArrayNames.Listing(file.Arrays)}");
    }

    private static List<StoredArray> Signals(ArrayFile file) => file.Arrays.FindAll(array =>
        array is { Number: not null, IsCoordinate: false, IsListedByColumn: false }
        && (array.IsColumn || (array.Count != 1 && !CountsTicks(array))));

    /// <summary>Each array under the first of its names.</summary>
    private static List<StoredArray> Once(IEnumerable<StoredArray> arrays) => [.. arrays.DistinctBy(array => array.Identity)];

    private static bool CountsTicks(StoredArray array) =>
        array.IsVector && array.Name.Length > 0 && (array.HoldsTimes || Labels.IsIndex(array.Leaf));

    /// <summary>Whether it can be read as holding all channels.</summary>
    public static bool IsStacked(StoredArray array, TraceOptions options)
    {
        if (array.IsColumn || array.HoldsOneChannel || array.IsVector)
        {
            return false;
        }

        return options.Axes is { } axes
            ? axes.Contains("ch", StringComparison.OrdinalIgnoreCase) && array.Shape.Length >= axes.Split(',').Length
            : AxisMap.Readings(array, stacked: true, options.Code).Count > 0;
    }

    /// <summary>Every set of arrays that may be a trace: by channel names, by shape, by numbered names, or as columns.</summary>
    private static List<List<StoredArray>> Candidates(ArrayFile file, List<StoredArray> signals, TraceOptions options)
    {
        var code = options.Code;
        var exact = signals.Where(array => code.IsChannelName(array.Leaf)).ToList();
        var named = NamedSets(exact, array => array.Group, code);
        if (named.Count == 0)
        {
            named = NamedSets(
                signals.Where(array => code.ChannelIn(array.Name) is not null),
                array => Digits().Replace(code.WithoutChannel(array.Name), "#"), code);
        }

        var taken = named.SelectMany(set => set).Select(array => array.Identity).ToHashSet();
        var rest = signals.FindAll(array => !taken.Contains(array.Identity));
        List<List<StoredArray>> found = [.. named, .. PairedUp(Once(rest.Where(array => IsStacked(array, options))))];
        bool anyNamed = exact.Count > 0 || file.Arrays.Exists(array => array.IsBrokenLink && code.IsChannelName(array.Leaf));
        if (named.Count == 0 && !anyNamed)
        {
            // CH1 to CH4, say, among other arrays. Four or eight shots of a channel also look like one shot of all.
            bool MayBeOneChannel(StoredArray array) =>
                !IsStacked(array, options) || (array.Shape is [var rows, _] && code.FitsColumns(rows));
            var numbered = Sets(
                rest.Where(array => Number(array) >= 0 && MayBeOneChannel(array)),
                array => array.Group + Digits().Replace(array.Leaf, "#"), code);
            found.AddRange(numbered.Select(set => set.OrderBy(Number).ToList()));
        }

        if (found.Count == 0 && code.FitsColumns(signals.Count) && signals.TrueForAll(array => array.IsColumn))
        {
            found.Add(signals);
        }

        if (!found.Exists(set => IsLarge(set, code)))
        {
            // The fields of one table, or an array with a column of times.
            var timed = Once(rest)
                .FindAll(array => code.FitsColumns(TimeColumns.Find(file, array, options)?.Count(IsSignal) ?? 0));
            if (timed.Count > 0)
            {
                return timed.ConvertAll(array => new List<StoredArray> { array });
            }

            var fields = rest.Where(array => array is { HoldsOneChannel: true, IsColumn: false });
            found.AddRange(Sets(fields, array => array.Group, code));
        }

        found = [.. found.DistinctBy(set => Contents(set, code))];
        return found.FindAll(set => IsLarge(set, code)) is [_, ..] large ? large : found;
    }

    private static bool IsSignal(StoredArray column) => !column.IsCoordinate;

    // Gains, a crosstalk matrix and the like have an entry for each channel too.
    private static bool IsLarge(List<StoredArray> set, Code code)
    {
        bool HasManyTicks(bool stacked) => AxisMap.Readings(set[0], stacked, code).Exists(map => map.HasManyTicks(code));
        return (set.Count <= 2 && HasManyTicks(stacked: true))
            || (code.FitsColumns(set.Count) && HasManyTicks(stacked: false))
            || set[0].Count > 1024;
    }

    /// <summary>The same for sets that differ only in the links by which they reach each channel.</summary>
    private static string Contents(List<StoredArray> set, Code code) =>
        string.Join('\n', set.OrderBy(array => code.ChannelIn(array.Name)).Select(array => array.Target ?? array.Name));

    /// <summary>Each array by itself, unless they are the I and the Q of all channels.</summary>
    private static IEnumerable<List<StoredArray>> PairedUp(List<StoredArray> stacked) => stacked switch
    {
        [var q, var i] when ChannelNames.AreIAndQ(i.Name, q.Name) => [[i, q]],
        [var i, var q] when ChannelNames.AreIAndQ(i.Name, q.Name) => [[i, q]],
        _ => stacked.Select(array => new List<StoredArray> { array }),
    };

    private static List<List<StoredArray>> Sets(IEnumerable<StoredArray> arrays, Func<StoredArray, string> key, Code code) =>
    [
        .. arrays.GroupBy(key, StringComparer.OrdinalIgnoreCase).Select(set => set.ToList())
            .Where(set => code.FitsColumns(set.Count)),
    ];

    private static List<List<StoredArray>> NamedSets(IEnumerable<StoredArray> arrays, Func<StoredArray, string> key, Code code) =>
        Sets(arrays, key, code).FindAll(set => code.Places([.. set.Select(array => array.Name)]) is not null);

    private static int Number(StoredArray array) =>
        Digits().Matches(array.Leaf) is [var only] && int.TryParse(only.Value, out int number) ? number : -1;

    private static string Option(IEnumerable<StoredArray> arrays) =>
        $"--dataset \"{string.Join(",", arrays.Select(array => array.Name))}\"";

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
