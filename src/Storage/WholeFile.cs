namespace SyndromeMonitor.Storage;

/// <summary>An output that appears, or replaces an older one, only once it is complete.</summary>
internal sealed class WholeFile : IDisposable
{
    private readonly string path;

    public WholeFile(string path)
    {
        // Pipes and devices, which have no length, and links such as /dev/stdout must not be replaced by a file.
        bool inPlace = new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 };
        this.path = path;
        Draft = inPlace ? path : $"{path}.{Path.GetRandomFileName()}";
        if (inPlace)
        {
            return;
        }

        // Renaming would get round the protection that labs give their raw data.
        if (new FileInfo(path) is { Exists: true, IsReadOnly: true })
        {
            throw new InputException($"Cannot write {path}: it is read-only. Choose another name.");
        }

        UserFile.Create(Draft, name: path).Dispose();
    }

    /// <summary>Where to write.</summary>
    public string Draft { get; }

    public static void WriteText(string path, string text)
    {
        using var file = new WholeFile(path);
        using (var writer = new StreamWriter(UserFile.Create(file.Draft)))
        {
            writer.Write(text);
        }

        file.Complete();
    }

    /// <summary>Gives the draft, which must be closed, its name.</summary>
    public void Complete()
    {
        if (Draft != path)
        {
            File.Move(Draft, path, overwrite: true);
        }
    }

    public void Dispose()
    {
        if (Draft != path && File.Exists(Draft))
        {
            File.Delete(Draft);
        }
    }
}
