using SyndromeMonitor.Storage;
using SyndromeMonitor.Storage.Text;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>Checks where a result is to go, before the work is done.</summary>
internal static class OutputPath
{
    /// <summary>The name that stands for standard output, where an option takes it.</summary>
    public const string StandardOutput = "-";

    private const int MostLinks = 40;

    /// <summary>For an option that may name standard output: its file, or null if it names none.</summary>
    public static string? FileOf(string? path) => path == StandardOutput ? null : path;

    public static void Check(string path, IEnumerable<string> others)
    {
        if (path == StandardOutput)
        {
            throw new InputException("This output cannot go to standard output (-). Give the name of a file.");
        }

        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"'{path}' is no name for an output file. Give the path of a file, not of a folder.");
        }

        string real = Resolve(path);
        if (!Directory.Exists(Path.GetDirectoryName(real)))
        {
            throw new InputException($"Cannot write {path}: the folder {Path.GetDirectoryName(real)} does not exist.");
        }

        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (others.FirstOrDefault(other => other.Length > 0 && Resolve(other).Equals(real, comparison)) is { } clash)
        {
            throw new InputException($"The output {path} would overwrite {clash}, which this command uses. Choose another name.");
        }
    }

    /// <summary>Keeps a text output off a binary file: <c>--verdicts *.npy</c> would overwrite the first trace.</summary>
    public static void CheckHoldsNoSamples(string? path)
    {
        if (path is null || new FileInfo(Resolve(path)) is not { Exists: true, Length: > 0 })
        {
            return;
        }

        using var file = UserFile.Open(path);
        Span<byte> start = stackalloc byte[4096];
        if (TextEncoding.Detect(start[..file.Read(start)]) is null)
        {
            throw new InputException($"The output {path} exists and is not text, so it may hold samples. Choose another name.");
        }
    }

    // Follows links in every part of the path, since a folder may be one too.
    private static string Resolve(string path, int links = 0)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } parent || links > MostLinks)
        {
            return full;
        }

        string folder = Resolve(parent, links);
        string here = Path.Combine(folder, Path.GetFileName(full));
        return new FileInfo(here).LinkTarget is { } target ? Resolve(Path.Combine(folder, target), links + 1) : here;
    }
}
