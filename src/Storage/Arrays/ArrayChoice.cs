using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Picks the arrays of a file that hold the channels, where only one choice is sensible.</summary>
internal static partial class ArrayChoice
{
    private const int MostListed = 20;

    /// <summary>One array with all channels, or one for each.</summary>
    public static List<StoredArray> Whole(ArrayFile file, TraceOptions options)
    {
        if (options.Datasets is { } names)
        {
            return Asked(file, names);
        }

        var signals = Signals(file);
        var candidates = Candidates(signals, options);
        if (candidates is [var only])
        {
            return only;
        }

        if (candidates.Count > 1)
        {
            var choices = candidates.Take(MostListed).Select(arrays => $"\n  {Option(arrays)}   {arrays[0].ShapeText}");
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
        var arrays = options.Datasets is { } names ? Asked(file, names) : Signals(file);
        bool whole = !namedAfterChannel && arrays.Exists(array => IsStacked(array, options));
        return !whole && arrays.Count is 1 or 2 ? arrays : null;
    }

    private static List<StoredArray> Signals(ArrayFile file) => file.Arrays.FindAll(array =>
        array is { Number: not null, IsCoordinate: false } && (array.IsColumn || (array.Count != 1 && !CountsTicks(array))));

    private static bool CountsTicks(StoredArray array) =>
        array.IsVector && array.Name.Length > 0 && (TimeUnits.NamesTime(array.Leaf) || TimeUnits.NamesIndex(array.Leaf));

    /// <summary>Whether it can be read as holding all channels.</summary>
    public static bool IsStacked(StoredArray array, TraceOptions options) =>
        !array.IsColumn && !array.IsVector && (options.Axes is { } axes
        ? axes.Contains("ch", StringComparison.OrdinalIgnoreCase) && array.Shape.Length >= axes.Split(',').Length
        : AxisMap.Readings(array, stacked: true).Count > 0);

    private static List<List<StoredArray>> Candidates(List<StoredArray> signals, TraceOptions options)
    {
        var named = Sets(signals.Where(array => ChannelNames.IsExactly(array.Leaf)), array => array.Group).FindAll(NameAllChannels);
        if (named.Count == 0)
        {
            named = Sets(signals.Where(array => ChannelNames.In(array.Name) is not null), array => Family(array.Name))
                .FindAll(NameAllChannels);
        }

        var rest = signals.Except(named.SelectMany(set => set)).ToList();
        List<List<StoredArray>> found = [.. named, .. PairedUp(rest.FindAll(array => IsStacked(array, options)))];
        if (named.Count == 0 && !signals.Exists(array => ChannelNames.IsExactly(array.Leaf)))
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

        // Gains, a crosstalk matrix and the like have four of something too.
        var large = found.FindAll(
            set => AxisMap.Readings(set[0], set.Count <= 2).Exists(map => map.HasManyTicks) || set[0].Count > 1024);
        return large.Count > 0 ? large : found;
    }

    /// <summary>Each array by itself, unless they are the I and the Q of all channels.</summary>
    private static IEnumerable<List<StoredArray>> PairedUp(List<StoredArray> stacked) =>
        stacked is [var first, var second] && ChannelNames.AreIAndQ(second.Name, first.Name) ? [[second, first]]
        : stacked.Count == 2 && ChannelNames.AreIAndQ(stacked[0].Name, stacked[1].Name) ? [stacked]
        : stacked.Select(array => new List<StoredArray> { array });

    private static List<List<StoredArray>> Sets(IEnumerable<StoredArray> arrays, Func<StoredArray, string> key) =>
        [.. arrays.GroupBy(key, StringComparer.OrdinalIgnoreCase).Select(set => set.ToList()).Where(set => set.Count is 4 or 8)];

    private static bool NameAllChannels(List<StoredArray> set) =>
        ChannelNames.Places([.. set.Select(array => array.Name)], ChannelNames.All) is not null;

    private static string Family(string name) => Digits().Replace(ChannelNames.Without(name), "#");

    private static int Number(StoredArray array) =>
        Digits().Matches(array.Leaf) is [var only] && int.TryParse(only.Value, out int number) ? number : -1;

    private static List<StoredArray> Asked(ArrayFile file, string names)
    {
        // A name may itself hold a comma.
        List<StoredArray> arrays = Matches(file, names) is [var whole]
            ? [whole]
            : [.. names.Split(',').Select(name => Find(file, name))];
        if (arrays.Find(array => array.Number is null) is { } other)
        {
            throw new InputException(
                $"{file.Path} holds {other}, which is no trace: samples must be integer, float or complex numbers.");
        }

        return arrays.Distinct().Count() == arrays.Count
            ? arrays
            : throw new InputException($"--dataset {names} names one array twice.");
    }

    private static StoredArray Find(ArrayFile file, string name) => Matches(file, name) switch
    {
        [var only] => only,
        [] => throw new InputException($"{file.Path} has nothing named \"{name}\". It holds:{Listing(file.Arrays)}"),
        var several =>
            throw new InputException($"{file.Path} has more than one \"{name}\". Give the whole name:{Listing(several)}"),
    };

    private static List<StoredArray> Matches(ArrayFile file, string name)
    {
        name = name.Trim().TrimStart('/');
        Predicate<StoredArray>[] tests =
        [
            array => array.Name == name,
            array => ("/" + array.Name).EndsWith("/" + name, StringComparison.OrdinalIgnoreCase),
            array => array.Name == name.Replace('.', '/'),
            array => array.IsColumn && TimeUnits.Split(array.Name).Name == TimeUnits.Split(name).Name,
            array => array.IsColumn && array.Name == $"column {name}",
        ];
        return tests.Select(file.Arrays.FindAll).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    private static InputException NoTrace(ArrayFile file, List<StoredArray> signals)
    {
        var alike = signals.GroupBy(array => array.ShapeText).MaxBy(set => set.Count())?.ToList() ?? [];
        string found = alike.Count switch
        {
            1 => "one channel",
            2 => "two channels",
            3 => "three channels",
            _ => $"{alike.Count} possible channels",
        };
        string why = alike.Count switch
        {
            0 => "no array of numbers was found",
            < 4 => $"{found} found, four needed. If each channel has its own file, name all four files",
            _ => $"{found} found, and nothing says which is which. " +
                $"Name four in the order of input.channels, such as {Option(alike.Take(4))}",
        };
        return new InputException($"{file.Path} is no trace as it stands: {why}. It holds:{Listing(file.Arrays)}");
    }

    private static string Option(IEnumerable<StoredArray> arrays) =>
        $"--dataset \"{string.Join(",", arrays.Select(array => array.Name))}\"";

    private static string Listing(List<StoredArray> arrays) => arrays.Count == 0 ? " nothing" :
        string.Concat(arrays.Take(MostListed).Select(array => $"\n  {array}")) +
            (arrays.Count > MostListed ? $"\n  and {arrays.Count - MostListed} more" : "");

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
