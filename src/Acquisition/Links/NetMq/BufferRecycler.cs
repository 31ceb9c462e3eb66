using System.Buffers;
using NetMQ;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>Lends NetMQ its frame buffers, which it would otherwise allocate one by one.</summary>
internal sealed class BufferRecycler : IBufferPool
{
    // Room for a full queue. The pool keeps only what was once in use, which SenderRules bounds in bytes.
    private readonly ArrayPool<byte> pool = ArrayPool<byte>.Create(Wire.MaxFrameBytes, maxArraysPerBucket: 1100);

    public byte[] Take(int size) => pool.Rent(size);

    public void Return(byte[] buffer)
    {
        // NetMQ's pool is global, so a buffer from before this one was installed may come back too.
        if (buffer.Length >= 16 && int.IsPow2(buffer.Length))
        {
            pool.Return(buffer);
        }
    }

    public void Dispose()
    {
    }
}
