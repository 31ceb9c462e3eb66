namespace SyndromeMonitor.Storage.Recordings;

/// <summary>Reads a stream through a buffer in which bytes can be looked at before they are passed.</summary>
internal sealed class PeekableStream(Stream stream) : IDisposable
{
    private byte[] buffer = new byte[256 << 10];
    private int start;
    private int end;

    /// <summary>Where in the stream the next byte lies.</summary>
    public long Offset { get; private set; }

    /// <summary>The bytes from <see cref="Offset"/> on that have been read. Valid until the next <see cref="Peek"/>.</summary>
    public ReadOnlyMemory<byte> Buffered => buffer.AsMemory(start..end);

    /// <summary>All that is buffered: at least so many bytes, unless the stream ends first.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count)
        {
            byte[] target = count > buffer.Length ? new byte[count + (count >> 2)] : buffer;
            buffer.AsSpan(start..end).CopyTo(target);
            buffer = target;
            end -= start;
            start = 0;
            end += stream.ReadAtLeast(buffer.AsSpan(end), count - end, throwOnEndOfStream: false);
        }

        return buffer.AsSpan(start..end);
    }

    /// <summary>Passes bytes that are buffered.</summary>
    public void Skip(int count)
    {
        start += count;
        Offset += count;
    }

    public void Seek(long offset)
    {
        if (offset >= Offset && offset - Offset <= end - start)
        {
            Skip((int)(offset - Offset));
            return;
        }

        stream.Position = offset;
        Offset = offset;
        start = 0;
        end = 0;
    }

    public void Dispose() => stream.Dispose();
}
