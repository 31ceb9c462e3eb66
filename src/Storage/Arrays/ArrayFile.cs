using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>A value kept beside the arrays: an attribute, or a line of a preamble.</summary>
/// <param name="Owner">The path of the array or group that has it; empty for the whole file.</param>
/// <param name="Name">Its name.</param>
/// <param name="Values">Its values as text.</param>
internal sealed record Remark(string Owner, string Name, string[] Values);

/// <summary>What a file holds, in the same terms for every format. Disposing closes it and its scratch files.</summary>
internal sealed class ArrayFile(string path, Code code) : IDisposable
{
    /// <summary>The most arrays and remarks that a file may hold.</summary>
    public const int MaxEntries = 100_000;

    private readonly Stack<IDisposable> owned = new();

    public string Path { get; } = path;

    /// <summary>The code whose channels it was searched for.</summary>
    public Code Code { get; } = code;

    public string Format { get; set; } = "";

    public List<StoredArray> Arrays { get; } = [];

    public List<Remark> Remarks { get; } = [];

    /// <summary>Sample periods that the format's reader found by itself.</summary>
    public List<StatedPeriod?> Periods { get; } = [];

    /// <summary>Why the samples are not evenly spaced, if the format's reader found that they are not.</summary>
    public string? TimeFault { get; set; }

    /// <summary>Whether the format's reader has judged its time columns already.</summary>
    public bool ChecksOwnTimes { get; set; }

    public List<string> Warnings { get; } = [];

    /// <summary>The other files that were opened because this one links to them.</summary>
    public List<string> LinkedFiles { get; } = [];

    public void CheckEntries()
    {
        if (Arrays.Count + Remarks.Count > MaxEntries)
        {
            throw new InputException(
                $"{Path} is past the limit of {MaxEntries:N0} arrays and attributes. Save its shots as one array.");
        }
    }

    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    public void Dispose()
    {
        while (owned.TryPop(out var resource))
        {
            resource.Dispose();
        }
    }
}
