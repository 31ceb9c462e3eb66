using Microsoft.Win32.SafeHandles;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>A file that several threads read at any offset: the user's own, or a scratch file that deletes itself.</summary>
internal sealed class ByteFile : IDisposable
{
    private readonly FileStream stream;
    private readonly SafeFileHandle handle;

    private ByteFile(FileStream stream, string name)
    {
        this.stream = stream;
        handle = stream.SafeFileHandle;
        Name = name;
    }

    public string Name { get; }

    public long Length => RandomAccess.GetLength(handle);

    public static ByteFile Open(string path)
    {
        var stream = UserFile.Open(path);
        if (stream.CanSeek)
        {
            return new ByteFile(stream, path);
        }

        stream.Dispose();
        throw new InputException($"{path} is a pipe or a device. Save its contents as a file first.");
    }

    /// <summary>Room on disk for what cannot be read in place from the named file.</summary>
    public static ByteFile Scratch(string name)
    {
        // /tmp is often held in memory.
        bool varTmp = Environment.GetEnvironmentVariable("TMPDIR") is null
            && !OperatingSystem.IsWindows() && Directory.Exists("/var/tmp");
        string path = Path.Combine(varTmp ? "/var/tmp" : Path.GetTempPath(), "syndrome-monitor-" + Path.GetRandomFileName());
        try
        {
            var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
            var stream = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(path);
            }

            return new ByteFile(stream, name);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw NoScratch(name, error);
        }
    }

    public void Read(long offset, Span<byte> bytes)
    {
        if (ReadSome(offset, bytes) < bytes.Length)
        {
            long end = offset + bytes.Length;
            throw new InputException($"{Name} is cut short: it ends at byte {Length:N0}, before byte {end:N0}.");
        }
    }

    /// <summary>Fills the span unless the file ends first, and gives the count.</summary>
    public int ReadSome(long offset, Span<byte> bytes)
    {
        int done = 0;
        while (done < bytes.Length && RandomAccess.Read(handle, bytes[done..], offset + done) is > 0 and var count)
        {
            done += count;
        }

        return done;
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(handle, bytes, offset);
        }
        catch (IOException error)
        {
            throw NoScratch(Name, error);
        }
    }

    public void Dispose() => stream.Dispose();

    private static InputException NoScratch(string name, Exception error) =>
        new($"{name} must be unpacked into a temporary file, which failed: " +
            $"{error.Message} Set TMPDIR (TMP on Windows) to a folder with room.", error);
}
