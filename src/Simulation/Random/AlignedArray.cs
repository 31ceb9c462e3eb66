using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Simulation;

/// <summary>An array that starts on a cache line. In an ordinary one nearly every 64-byte vector straddles two.</summary>
internal readonly struct AlignedArray<T>
    where T : unmanaged
{
    private readonly byte[] bytes;
    private readonly int offset, length;

    public AlignedArray(int length)
    {
        bytes = GC.AllocateArray<byte>(length * Unsafe.SizeOf<T>() + 64, pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0) & 63);
        this.length = length;
    }

    public AlignedArray(T[] items)
        : this(items.Length) => items.CopyTo(Span);

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            MemoryMarshal.CreateSpan(
                ref Unsafe.As<byte, T>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(bytes), offset)), length);
    }
}
