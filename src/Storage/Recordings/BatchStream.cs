namespace SyndromeMonitor.Storage.Recordings;

/// <summary>
/// Writes to a file in batches that are stored whole or not at all, and survives a full disk. It writes on the calling thread
/// even when asked to be asynchronous: a hop through the thread pool would allocate.
/// </summary>
internal sealed class BatchStream(Stream file) : Stream
{
    private readonly long origin = file.CanSeek ? file.Position : 0;
    private long batchBytes;
    private string? failure;

    /// <summary>The bytes of the batches that were stored.</summary>
    public long StoredBytes { get; private set; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Ends a batch.</summary>
    /// <returns>Null if it was stored, or else the system's reason.</returns>
    public string? Commit()
    {
        string? reason = failure;
        StoredBytes += reason is null ? batchBytes : 0;
        if (reason is not null && batchBytes > 0 && file.CanSeek)
        {
            IgnoringWriteErrors(() => file.SetLength(file.Position = origin + StoredBytes));
        }

        failure = null;
        batchBytes = 0;
        return reason;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        batchBytes += buffer.Length;
        try
        {
            if (failure is null)
            {
                file.Write(buffer);
            }
        }
        catch (Exception error) when (IsWriteError(error))
        {
            failure = error is ArgumentOutOfRangeException ? "File too large" : error.Message;
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return default;
    }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Nothing is buffered here.</summary>
    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        IgnoringWriteErrors(() => (file as FileStream)?.Flush(flushToDisk: true));
        file.Dispose();
        base.Dispose(disposing);
    }

    // .NET reports a file past its size limit as an argument out of range.
    private static bool IsWriteError(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    // Devices and pipes can be neither cut nor synchronised, and readers cope with half a batch.
    private static void IgnoringWriteErrors(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (IsWriteError(error))
        {
        }
    }
}
