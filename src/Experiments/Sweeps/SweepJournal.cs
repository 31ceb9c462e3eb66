using System.Text;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>A sweep's file, open for appending by this process alone.</summary>
internal sealed class SweepJournal : IDisposable
{
    private readonly FileStream lockFile;
    private readonly FileStream file;
    private readonly SweepResults sweep;

    /// <summary>Adds what the file already holds to the results.</summary>
    public SweepJournal(string path, SweepResults results)
    {
        sweep = results;
        lockFile = TakeLock(path);
        try
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
            Resume(path, results);
        }
        catch
        {
            file?.Dispose();
            lockFile.Dispose();
            throw;
        }
    }

    public void Append(IEnumerable<SweepRow> rows) => Write(string.Concat(rows.Select(row => SweepFile.Line(row, sweep))));

    public void Dispose()
    {
        file.Dispose();
        lockFile.Dispose();
    }

    // A lock on the file itself would keep a merge from looking at a sweep that is still running. The system frees it on a kill.
    private static FileStream TakeLock(string path)
    {
        try
        {
            return new FileStream(path + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0,
                FileOptions.DeleteOnClose);
        }
        catch (IOException problem) when (File.Exists(path + ".lock"))
        {
            throw new InputException($"Another sweep is writing {path}. Give each shard a file of its own.", problem);
        }
    }

    private void Resume(string path, SweepResults results)
    {
        if (!file.CanSeek)
        {
            throw new InputException($"{path} is no ordinary file, and a sweep must be able to read its file back.");
        }

        string header = SweepFile.Header(results);
        byte[] start = new byte[Math.Min(file.Length, header.Length)];
        file.ReadExactly(start);
        if (file.Length < header.Length && header.StartsWith(Encoding.UTF8.GetString(start), StringComparison.Ordinal))
        {
            Write(header[start.Length..]);
            return;
        }

        results.Add(SweepFile.Read(path, out bool cutShort), path);
        if (Encoding.UTF8.GetString(start).TrimEnd() != header.TrimEnd())
        {
            throw new InputException(
                $"Another program has saved {path} in its own way. 'merge {path} --out NEW.csv' gives a file to go on with.");
        }

        long end = file.Length;
        while (cutShort && ByteBefore(end) is not ('\n' or '\r'))
        {
            end--;
        }

        file.SetLength(end);
        Write(ByteBefore(end) == '\n' ? "" : "\n");
    }

    private int ByteBefore(long position)
    {
        file.Position = position - 1;
        return file.ReadByte();
    }

    private void Write(string text)
    {
        file.Write(Encoding.UTF8.GetBytes(text));
        file.Flush(flushToDisk: true);
    }
}
