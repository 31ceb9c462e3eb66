using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>The one way to open stored traces.</summary>
internal static class TraceFiles
{
    public static TraceSource Open(string path, TraceOptions options) => OpenTogether([path], options)!;

    /// <summary>How the arrays of one file make up shots. Samples are read only where a shape leaves room for times.</summary>
    public static TraceLayout Layout(ArrayFile file, TraceOptions options)
    {
        var whole = ArrayChoice.Whole(file, options);
        List<StoredArray> arrays = [.. whole.SelectMany(array => TimeColumns.Separate(file, array, options))];
        if (whole is [var table] && arrays[0] != table)
        {
            // The user has at most named the table, whose columns are as the file has them.
            options = options with { Datasets = null };
            if (!options.Code.FitsColumns(arrays.Count))
            {
                throw ArrayChoice.NoTrace(file, arrays);
            }
        }

        return new TraceLayout([.. arrays.Select(array => new ChosenArray(file, array, array.Name))], options);
    }

    /// <summary>The shots of files that each hold only some of the channels; null if these are several whole traces.</summary>
    public static TraceSource? OpenTogether(IReadOnlyList<string> paths, TraceOptions options)
    {
        using var files = new OpenFiles();
        try
        {
            return Layout(paths, files, options) is { } layout ? files.HandOver(layout, options.Progress) : null;
        }
        catch (InputException refusal) when (files.AllListed)
        {
            throw new InputException(refusal.Message + OtherCodes.Advice(paths, options), refusal);
        }
    }

    /// <summary>The same, without reading the samples.</summary>
    public static TraceLayout? Layout(IReadOnlyList<string> paths, OpenFiles files, TraceOptions options) =>
        paths is [var only] ? Layout(files.Add(only, options), options) : Joined(paths, files, options);

    private static TraceLayout? Joined(IReadOnlyList<string> paths, OpenFiles files, TraceOptions options)
    {
        var code = options.Code;
        if (paths.Count > 2 * code.ChannelCount)
        {
            return null;
        }

        string[] names = [.. paths.Select(path => Path.GetFileName(path))];
        bool namedAfterChannels = code.Places(names) is not null;
        List<ChosenArray> chosen = [];
        foreach (var (path, name) in paths.Zip(names))
        {
            var file = files.Add(path, options with { Raw = options.Raw with { OneChannel = namedAfterChannels } });
            if (ArrayChoice.Part(file, options, namedAfterChannels) is not { } arrays)
            {
                return null;
            }

            chosen.AddRange(arrays.Zip(LabelsOf(arrays, name, code), (array, label) => new ChosenArray(file, array, label)));
        }

        return new TraceLayout(chosen, options);
    }

    /// <summary>The arrays' own names, unless only their file's name says which channel they are.</summary>
    private static string[] LabelsOf(List<StoredArray> arrays, string fileName, Code code)
    {
        string[] own = [.. arrays.Select(array => array.Leaf)];
        return own switch
        {
            _ when own.Any(code.IsChannelName) => own,
            [_] => [fileName],
            [var first, var second] when code.ChannelIn(fileName) is { } channel =>
                ChannelNames.AreIAndQ(second, first) ? [$"{channel}_Q", $"{channel}_I"] : [$"{channel}_I", $"{channel}_Q"],
            _ => own,
        };
    }
}
