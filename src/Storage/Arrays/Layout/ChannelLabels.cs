using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Finds what a file calls a trace's channels, wherever it keeps that.</summary>
internal static class ChannelLabels
{
    /// <summary>The names that the file lists for a channel axis: beside the trace, or else in a group without traces.</summary>
    public static string[]? Listed(ChosenArray trace, long channels)
    {
        var file = trace.File;

        // Gains, a crosstalk matrix and the like hold no more numbers than this.
        int mostSettingValues = Math.Max(64, 4 * file.Code.ChannelCount * file.Code.ChannelCount);
        var withSamples = file.Arrays.Where(array => array.Number is not null && array.Count > mostSettingValues)
            .Select(array => TopGroup(array.Name)).ToHashSet();
        var elsewhere = Lists(
            file.Code, file.Remarks.Where(remark => !withSamples.Contains(TopGroup(remark.Owner))),
            file.Arrays.Where(array => !withSamples.Contains(TopGroup(array.Name))), channels);
        return Lists(file.Code, Metadata.Remarks(trace), Metadata.Neighbours(trace), channels).FirstOrDefault()
            ?? (elsewhere.DistinctBy(labels => string.Join(',', labels)).ToList() is [var only] ? only : null);
    }

    /// <summary>The names that the file lists for the columns of an array that holds times too.</summary>
    public static string[]? OfColumns(ChosenArray trace, int columns) => Listed(trace, columns)
        ?? AllLists(Metadata.Remarks(trace), Metadata.Neighbours(trace), columns).FirstOrDefault(
            labels => labels.Any(Labels.IsTime) && AxisMap.Parse(trace.Array.Shape, labels) is null);

    /// <summary>A list whose own name says that it labels the channel axis, whatever it calls the channels.</summary>
    public static string[]? Headings(ChosenArray trace, long channels) => AllLists(
        Metadata.Remarks(trace).Where(remark => Labels.IsHeadings(remark.Name)),
        Metadata.Neighbours(trace).Where(array => Labels.IsHeadings(array.Leaf)), channels).FirstOrDefault();

    /// <summary>The labels of arrays or columns of one channel each: their names, or else what the file says of them.</summary>
    /// <param name="chosen">The arrays.</param>
    /// <param name="inFileOrder">Whether they stand in the file's order, which a list of names would follow.</param>
    public static string[] OfEach(IReadOnlyList<ChosenArray> chosen, bool inFileOrder)
    {
        var code = chosen[0].File.Code;
        string[] own = [.. chosen.Select(one => one.Label)];
        if (NameAll(code, own) || own.Any(code.IsChannelName))
        {
            return own;
        }

        string[] linked = [.. chosen.Select(one => Naming(one.File.Code, one.Array.OtherNames))];
        if (NameAll(code, linked))
        {
            return linked;
        }

        string[] described = [.. chosen.Select(Description)];
        if (NameAll(code, described))
        {
            return described;
        }

        bool listApplies = inFileOrder && chosen.All(one => one.File == chosen[0].File);
        return listApplies && Listed(chosen[0], chosen.Count) is { } listed ? listed : own;
    }

    /// <summary>A warning, if a list that cannot be read, such as a pickled one, may hold the names.</summary>
    public static IEnumerable<string> Unread(ChosenArray trace, long channels) => Metadata.Neighbours(trace)
        .Where(array => array is { Number: null, ReadText: null, IsVector: true } && array.Count == channels).Take(1)
        .Select(array => $"{trace.File.Path}: {array} is not read. If it names the channels, set input.channels to its order.");

    private static bool NameAll(Code code, string[] labels) => code.Places(labels) is not null;

    private static string TopGroup(string path) => path.Split('/')[0];

    private static IEnumerable<string[]> Lists(
        Code code, IEnumerable<Remark> remarks, IEnumerable<StoredArray> arrays, long channels) =>
        AllLists(remarks, arrays, channels).Where(labels => labels.Any(code.IsChannelName) || NameAll(code, labels));

    private static IEnumerable<string[]> AllLists(IEnumerable<Remark> remarks, IEnumerable<StoredArray> arrays, long length) =>
        remarks.Select(remark => remark.Values)
            .Concat(arrays.Where(array => array.ReadText is not null).Select(array => array.ReadText!()))
            .Select(values => values is [var list] ? list.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries) : values)
            .Where(labels => labels.Length == length);

    // An attribute of the array, or a line such as "CH1: Z13".
    private static string Description(ChosenArray one) => Naming(one.File.Code, one.File.Remarks
        .Where(remark => remark.Owner == one.Array.Name || remark.Name.Equals(one.Array.Leaf, StringComparison.OrdinalIgnoreCase))
        .Select(remark => string.Join(' ', remark.Values)));

    /// <summary>The text that names a channel, unless another names a different one.</summary>
    private static string Naming(Code code, IEnumerable<string> texts) =>
        texts.Where(text => code.ChannelIn(text) is not null).DistinctBy(code.ChannelIn).ToList() is [var only] ? only : "";
}
