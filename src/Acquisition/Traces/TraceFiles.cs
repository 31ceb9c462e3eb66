using SyndromeMonitor.Acquisition.Traces.Arrays;
using SyndromeMonitor.Acquisition.Traces.Formats;

namespace SyndromeMonitor.Acquisition.Traces;

/// <summary>The one way to open stored traces.</summary>
internal static class TraceFiles
{
    /// <summary>The shots of one file, or of a set with one file for each channel.</summary>
    public static TraceSource Open(IReadOnlyList<string> paths, TraceOptions options) => OpenTogether(paths, options)
        ?? throw new Protocol.InputException(
            $"{string.Join(", ", paths)} are not the channels of one trace. Name one file, or one for each of the four channels.");

    /// <summary>A source for each file in turn, or a single one if each file holds a channel. The caller disposes each.</summary>
    public static IEnumerable<TraceSource> OpenEach(IReadOnlyList<string> paths, TraceOptions options)
    {
        if (OpenTogether(paths, options) is { } together)
        {
            yield return together;
            yield break;
        }

        foreach (string path in paths)
        {
            yield return Open([path], options);
        }
    }

    /// <summary>How the arrays of one file make up shots, without unpacking them.</summary>
    public static TraceLayout Layout(ArrayFile file, TraceOptions options) =>
        new([.. ArrayChoice.Whole(file, options).Select(array => new ChosenArray(file, array, array.Name))], options);

    private static ArrayTraces? OpenTogether(IReadOnlyList<string> paths, TraceOptions options)
    {
        List<ArrayFile> files = [];
        ArrayTraces? source = null;
        try
        {
            var layout = paths.Count == 1 ? Layout(Add(paths[0]), options) : Joined(paths, Add, options);
            return source = layout is null ? null : new ArrayTraces(layout, files, options.Unpacking);
        }
        finally
        {
            if (source is null)
            {
                files.ForEach(file => file.Dispose());
            }
        }

        ArrayFile Add(string path)
        {
            files.Add(FileFormats.Open(path, options));
            return files[^1];
        }
    }

    private static TraceLayout? Joined(IReadOnlyList<string> paths, Func<string, ArrayFile> open, TraceOptions options)
    {
        if (paths.Count > 2 * ChannelNames.All.Count)
        {
            return null;
        }

        string[] names = [.. paths.Select(path => Path.GetFileName(path))];
        bool namedAfterChannels = ChannelNames.Places(names, ChannelNames.All) is not null;
        List<ChosenArray> chosen = [];
        foreach (var (path, name) in paths.Zip(names))
        {
            var file = open(path);
            if (ArrayChoice.Part(file, options, namedAfterChannels) is not { } arrays)
            {
                return null;
            }

            chosen.AddRange(arrays.Select(array =>
                new ChosenArray(file, array, arrays.Count > 1 || ChannelNames.IsExactly(array.Leaf) ? array.Leaf : name)));
        }

        return new TraceLayout(chosen, options);
    }
}
