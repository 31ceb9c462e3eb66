using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters;

/// <summary>A table of vectors that starts on a cache line. As a field it would not, and every load would take two.</summary>
internal readonly struct Aligned<TTable>
    where TTable : unmanaged
{
    private readonly byte[] bytes = GC.AllocateArray<byte>(Unsafe.SizeOf<TTable>() + 64, pinned: true);
    private readonly nint offset;

    public Aligned(in TTable table)
    {
        offset = -Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0) & 63;
        MemoryMarshal.Write(bytes.AsSpan((int)offset), table);
    }

    public ref readonly TTable Value =>
        ref Unsafe.As<byte, TTable>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(bytes), offset));
}
