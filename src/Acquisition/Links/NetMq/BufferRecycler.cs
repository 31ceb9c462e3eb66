using System.Buffers;
using NetMQ;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>Lends NetMQ its frame buffers, which it would otherwise allocate one by one.</summary>
internal sealed class BufferRecycler : IBufferPool
{
    private const int LargeBytes = 1 << 20;

    // Two pools, so that idle memory stays small: many buffers of the small sizes, few of the large.
    private readonly ArrayPool<byte> small = ArrayPool<byte>.Create(LargeBytes, maxArraysPerBucket: 64);
    private readonly ArrayPool<byte> large = ArrayPool<byte>.Create(Wire.MaxFrameBytes, maxArraysPerBucket: 4);

    public byte[] Take(int size) => (size > LargeBytes ? large : small).Rent(size);

    public void Return(byte[] buffer)
    {
        // NetMQ's pool is global, so a buffer from before this one was installed may come back too.
        if (buffer.Length >= 16 && int.IsPow2(buffer.Length))
        {
            (buffer.Length > LargeBytes ? large : small).Return(buffer);
        }
    }

    public void Dispose()
    {
    }
}
