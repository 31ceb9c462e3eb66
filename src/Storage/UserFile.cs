namespace SyndromeMonitor.Storage;

/// <summary>Opens files that the user named, so that a wrong name is bad input and no crash.</summary>
internal static class UserFile
{
    public static FileStream Open(string path) => Directory.Exists(path)
        ? throw new InputException($"{path} is a folder. Name the files in it.")
        : Attempt("read", path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));

    /// <summary>Messages give <paramref name="name"/>, if the user knows the file by another than its path.</summary>
    public static FileStream Create(string path, string? name = null)
    {
        FileStream CreateFile() => new(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
        return Attempt("write", name ?? path, CreateFile);
    }

    private static FileStream Attempt(string verb, string path, Func<FileStream> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string why = error switch
            {
                FileNotFoundException => "there is no such file.",
                DirectoryNotFoundException => "its folder does not exist.",
                UnauthorizedAccessException => "permission is denied.",
                _ => error.Message,
            };
            throw new InputException($"Cannot {verb} {path}: {why}", error);
        }
    }
}
