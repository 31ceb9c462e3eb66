using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>The files that were opened for one trace. They are closed together, unless a source has taken them over.</summary>
internal sealed class OpenFiles : IDisposable
{
    private readonly List<ArrayFile> files = [];

    /// <summary>Whether each file that was tried is of a known format, and could be listed.</summary>
    public bool AllListed { get; private set; }

    public ArrayFile Add(string path, TraceOptions options)
    {
        AllListed = false;
        files.Add(FileFormats.Open(path, options));
        AllListed = true;
        return files[^1];
    }

    public ArrayTraces HandOver(TraceLayout layout, Action<double> progress)
    {
        var source = new ArrayTraces(layout, files, progress);
        files.Clear();
        return source;
    }

    public void Dispose() => files.ForEach(file => file.Dispose());
}
