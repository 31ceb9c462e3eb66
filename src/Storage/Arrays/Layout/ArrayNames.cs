using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Finds the arrays that the user names with --dataset, and lists arrays in messages.</summary>
internal static class ArrayNames
{
    public const int MaxListed = 20;

    public static List<StoredArray> Resolve(ArrayFile file, string names)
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

        return arrays.DistinctBy(array => array.Identity).Count() == arrays.Count
            ? arrays
            : throw new InputException($"--dataset {names} names one array twice.");
    }

    public static string Channels(int count) => count switch
    {
        1 => "one channel",
        2 => "two channels",
        3 => "three channels",
        _ => $"{count} possible channels",
    };

    /// <summary>The first arrays, each on a line of its own.</summary>
    public static string Listing(List<StoredArray> arrays)
    {
        string lines = string.Concat(arrays.Take(MaxListed).Select(array => $"\n  {array}"));
        return arrays.Count switch
        {
            0 => " nothing",
            <= MaxListed => lines,
            _ => $"{lines}\n  and {arrays.Count - MaxListed} more",
        };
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
        var matches = tests.Select(file.Arrays.FindAll).FirstOrDefault(found => found.Count > 0) ?? [];
        return [.. matches.DistinctBy(array => array.Identity)];
    }
}
