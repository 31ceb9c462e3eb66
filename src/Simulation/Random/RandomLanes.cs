using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// Sixteen xoshiro128++ generators side by side. The count is fixed so that a seed gives the same numbers on every
/// processor; the runtime splits the vectors where they are too wide.
/// </summary>
internal struct RandomLanes
{
    public const int Count = 16;

    private Vector512<uint> first, second, third, fourth;

    public void Seed(int lane, ref SplitMix seeds)
    {
        ulong low = seeds.Next(), high = seeds.Next();
        first = first.WithElement(lane, (uint)low);
        second = second.WithElement(lane, (uint)(low >> 32));
        third = third.WithElement(lane, (uint)high);
        fourth = fourth.WithElement(lane, (uint)(high >> 32));
    }

    public void SeedAll(ref SplitMix seeds)
    {
        for (int lane = 0; lane < Count; lane++)
        {
            Seed(lane, ref seeds);
        }
    }

    /// <summary>Two standard normal numbers a lane, by Box and Muller's method. The tails reach 6.6.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector512<float> First, Vector512<float> Second) Normals()
    {
        var uniform = Vector512.ConvertToSingle((Next() >> 1).AsInt32() | Vector512<int>.One) * (1f / (1u << 31));
        var radius = Vector512.Sqrt(LaneMath.Log(uniform) * -2f);

        // The high bits give an angle on half of the circle, and the lowest bit chooses the half.
        var bits = Next();
        var (cos, sin) = LaneMath.CosSin(Vector512.ConvertToSingle(bits.AsInt32()) * (MathF.PI / (1L << 32)));
        return (radius * (cos ^ (bits << 31).AsSingle()), radius * sin);
    }

    /// <summary>Two numbers a lane between −1 and 1, in 65,536 even steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector512<float> First, Vector512<float> Second) Uniforms()
    {
        var bits = Next().AsInt32();
        return (Centred(bits >> 15), Centred((bits << 16) >> 15));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Centred(Vector512<int> bits) => Vector512.ConvertToSingle(bits | Vector512<int>.One) * (1f / 65536);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<uint> Next()
    {
        Vector512<uint> sum = first + fourth, shifted = second << 9;
        var result = (Avx512F.IsSupported ? Avx512F.RotateLeft(sum, 7) : (sum << 7) | (sum >> 25)) + first;
        third ^= first;
        fourth ^= second;
        second ^= third;
        first ^= fourth;
        third ^= shifted;
        fourth = Avx512F.IsSupported ? Avx512F.RotateLeft(fourth, 11) : (fourth << 11) | (fourth >> 21);
        return result;
    }
}
