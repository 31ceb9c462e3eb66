using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// What each step does to a gauge qubit's (P, X, Z): a symmetric 3 × 3 matrix. Each of its six entries has a row, in which a step
/// takes four floats, one for each <see cref="Syndrome"/>.
/// </summary>
internal readonly struct StepMaps
{
    public const nuint PP = 0;
    public const nuint PX = RowFloats;
    public const nuint PZ = 2 * RowFloats;
    public const nuint XX = 3 * RowFloats;
    public const nuint XZ = 4 * RowFloats;
    public const nuint ZZ = 5 * RowFloats;

    // Kernels write whole vectors of up to 16 steps, and so past the last one.
    private const int RowFloats = 4 * (Signals.MaxChunk + 20);
    private readonly float[] values;
    private readonly int offset;

    private StepMaps(float[] values, int offset, int length)
    {
        this.values = values;
        this.offset = offset;
        Length = length;
    }

    public int Length { get; }

    /// <summary>Room for one chunk, aligned to a cache line.</summary>
    public static StepMaps Allocate()
    {
        float[] values = GC.AllocateArray<float>((6 * RowFloats) + 16, pinned: true);
        int bytesToLine = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & 63);
        return new StepMaps(values, bytesToLine / sizeof(float), Signals.MaxChunk);
    }

    public StepMaps First(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)steps, (uint)Length);
        return new StepMaps(values, offset, steps);
    }

    /// <summary>The step's place in the first row, unchecked, for kernels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float At(int step) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), offset + (4 * step));
}
