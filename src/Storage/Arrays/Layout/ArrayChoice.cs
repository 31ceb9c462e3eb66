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
        if (arrays.Count > 2 || (!namedAfterChannel && arrays.Exists(array => IsStacked(array, options))))
        {
            return null;
        }

        arrays = [.. arrays.SelectMany(array => TimeColumns.Separate(file, array, options))];
        return arrays.Count is 1 or 2 ? arrays : null;
    }

    /// <summary>The refusal of a file with too few or too many channels.</summary>
    public static InputException NoTrace(ArrayFile file, List<StoredArray> signals)
    {
        var alike = signals.GroupBy(array => array.ShapeText).MaxBy(set => set.Count())?.ToList() ?? [];
        string found = ArrayNames.Channels(alike.Count);
        string why = alike.Count switch
        {
            0 => "no array of numbers was found",
            < 4 => $"{found} found, four needed. If each channel has its own file, name all four files",
            _ => $"{found} found, and nothing says which is which. " +
                $"Name four in the order of input.channels, such as {Option(alike.Take(4))}",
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
            : AxisMap.Readings(array, stacked: true).Count > 0;
    }

    /// <summary>Every set of arrays that may be a trace: by channel names, by shape, by numbered names, or as columns.</summary>
    private static List<List<StoredArray>> Candidates(ArrayFile file, List<StoredArray> signals, TraceOptions options)
    {
        var exact = signals.Where(array => ChannelNames.IsExactly(array.Leaf)).ToList();
        var named = Sets(exact, array => array.Group).FindAll(NameAllChannels);
        if (named.Count == 0)
        {
            named = Sets(signals.Where(array => ChannelNames.In(array.Name) is not null), array => NamePattern(array.Name))
                .FindAll(NameAllChannels);
        }

        var taken = named.SelectMany(set => set).Select(array => array.Identity).ToHashSet();
        var rest = signals.FindAll(array => !taken.Contains(array.Identity));
        List<List<StoredArray>> found = [.. named, .. PairedUp(Once(rest.Where(array => IsStacked(array, options))))];
        bool anyNamed = exact.Count > 0 || file.Arrays.Exists(array => array.IsBrokenLink && ChannelNames.IsExactly(array.Leaf));
        if (named.Count == 0 && !anyNamed)
        {
            // CH1 to CH4, say, among other arrays. Four or eight shots of a channel also look like one shot of all.
            var numbered = Sets(
                rest.Where(array => Number(array) >= 0 && (!IsStacked(array, options) || array.Shape is [4 or 8, _])),
                array => array.Group + Digits().Replace(array.Leaf, "#"));
            found.AddRange(numbered.Select(set => set.OrderBy(Number).ToList()));
        }

        if (found.Count == 0 && signals.Count is 4 or 8 && signals.TrueForAll(array => array.IsColumn))
        {
            found.Add(signals);
        }

        if (!found.Exists(IsLarge))
        {
            // The fields of one table, or an array with a column of times.
            var timed = Once(rest).Where(array => TimeColumns.Find(file, array, options)?.Count(IsSignal) is 4 or 8).ToList();
            if (timed.Count > 0)
            {
                return timed.ConvertAll(array => new List<StoredArray> { array });
            }

            found.AddRange(Sets(rest.Where(array => array is { HoldsOneChannel: true, IsColumn: false }), array => array.Group));
        }

        found = [.. found.DistinctBy(Contents)];
        return found.FindAll(IsLarge) is [_, ..] large ? large : found;
    }

    private static bool IsSignal(StoredArray column) => !column.IsCoordinate;

    // Gains, a crosstalk matrix and the like have four of something too.
    private static bool IsLarge(List<StoredArray> set) =>
        AxisMap.Readings(set[0], set.Count <= 2).Exists(map => map.HasManyTicks) || set[0].Count > 1024;

    /// <summary>The same for sets that differ only in the links by which they reach each channel.</summary>
    private static string Contents(List<StoredArray> set) =>
        string.Join('\n', set.OrderBy(array => ChannelNames.In(array.Name)).Select(array => array.Target ?? array.Name));

    /// <summary>Each array by itself, unless they are the I and the Q of all channels.</summary>
    private static IEnumerable<List<StoredArray>> PairedUp(List<StoredArray> stacked) => stacked switch
    {
        [var q, var i] when ChannelNames.AreIAndQ(i.Name, q.Name) => [[i, q]],
        [var i, var q] when ChannelNames.AreIAndQ(i.Name, q.Name) => [[i, q]],
        _ => stacked.Select(array => new List<StoredArray> { array }),
    };

    private static List<List<StoredArray>> Sets(IEnumerable<StoredArray> arrays, Func<StoredArray, string> key) =>
        [.. arrays.GroupBy(key, StringComparer.OrdinalIgnoreCase).Select(set => set.ToList()).Where(set => set.Count is 4 or 8)];

    private static bool NameAllChannels(List<StoredArray> set) =>
        ChannelNames.Places([.. set.Select(array => array.Name)], ChannelNames.All) is not null;

    private static string NamePattern(string name) => Digits().Replace(ChannelNames.Without(name), "#");

    private static int Number(StoredArray array) =>
        Digits().Matches(array.Leaf) is [var only] && int.TryParse(only.Value, out int number) ? number : -1;

    private static string Option(IEnumerable<StoredArray> arrays) =>
        $"--dataset \"{string.Join(",", arrays.Select(array => array.Name))}\"";

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
