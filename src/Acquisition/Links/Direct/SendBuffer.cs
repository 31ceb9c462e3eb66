namespace SyndromeMonitor.Acquisition.Links.Direct;

/// <summary>
/// The bytes that a connection still has to write, so that a frame goes whole even if the socket takes it in parts.
/// </summary>
internal sealed class SendBuffer
{
    private byte[] bytes = new byte[1024];
    private int start;
    private int end;

    public ReadOnlySpan<byte> Pending => bytes.AsSpan(start, end - start);

    public void Add(ReadOnlySpan<byte> raw)
    {
        Reserve(raw.Length);
        raw.CopyTo(bytes.AsSpan(end));
        end += raw.Length;
    }

    public void AddFrame(byte flags, ReadOnlySpan<byte> body, ReadOnlySpan<byte> rest = default)
    {
        Reserve(Zmtp.MaxHeaderBytes + body.Length + rest.Length);
        end += Zmtp.WriteHeader(bytes.AsSpan(end), flags, body.Length + rest.Length);
        Add(body);
        Add(rest);
    }

    public void Remove(int count)
    {
        start += count;
        if (start == end)
        {
            start = 0;
            end = 0;
        }
    }

    private void Reserve(int count)
    {
        if (end + count > bytes.Length)
        {
            var pending = Pending;
            bytes = pending.Length + count > bytes.Length ? new byte[Math.Max(2 * bytes.Length, pending.Length + count)] : bytes;
            pending.CopyTo(bytes);
            start = 0;
            end = pending.Length;
        }
    }
}
