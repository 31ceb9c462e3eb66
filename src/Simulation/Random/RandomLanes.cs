using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// Sixteen xoshiro128++ generators side by side. The count is fixed so that a seed's numbers do not depend on the vector
/// width; the runtime splits the vectors where they are too wide.
/// </summary>
internal sealed class RandomLanes
{
    public const int Count = 16;

    private readonly AlignedArray<Vector512<uint>> state = new(4);

    public void Seed(int lane, ref SplitMix seeds)
    {
        foreach (ref var word in state.Span)
        {
            word = word.WithElement(lane, (uint)seeds.Next());
        }
    }

    public void Continue(RandomLanes other) => other.state.Span.CopyTo(state.Span);

    public void SeedAll(ref SplitMix seeds)
    {
        foreach (ref ulong words in MemoryMarshal.Cast<Vector512<uint>, ulong>(state.Span))
        {
            words = seeds.Next();
        }
    }

    /// <summary>
    /// Fills two spans of even length: with standard normal numbers, whose tails reach 6.6, and with numbers between −1 and 1
    /// in 65,536 even steps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<Vector512<float>> normals, Span<Vector512<float>> uniforms)
    {
        Span<Vector512<uint>> words = state.Span;
        Vector512<uint> a = words[0];
        Vector512<uint> b = words[1];
        Vector512<uint> c = words[2];
        Vector512<uint> d = words[3];

        // Box and Muller's method, in short loops so that the processor overlaps their rounds.
        for (int index = 0; index < normals.Length; index += 2)
        {
            var uniform =
                Vector512.ConvertToSingle((Next(ref a, ref b, ref c, ref d) >>> 1) | Vector512<int>.One) * (1f / (1u << 31));
            normals[index] = Vector512.Sqrt(LaneMath.Log(uniform) * -2f);
        }

        for (int index = 0; index < uniforms.Length; index += 2)
        {
            var bits = Next(ref a, ref b, ref c, ref d);
            uniforms[index] = Centred(bits >> 15);
            uniforms[index + 1] = Centred((bits << 16) >> 15);
        }

        for (int index = 0; index < normals.Length; index += 2)
        {
            // The high bits give an angle on half of the circle, and the lowest bit chooses the half.
            var bits = Next(ref a, ref b, ref c, ref d);
            var (cos, sin) = LaneMath.CosSin(Vector512.ConvertToSingle(bits) * (MathF.PI / (1L << 32)));
            var radius = normals[index];
            normals[index] = radius * (cos ^ (bits << 31).AsSingle());
            normals[index + 1] = radius * sin;
        }

        words[0] = a;
        words[1] = b;
        words[2] = c;
        words[3] = d;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Centred(Vector512<int> bits) =>
        Vector512.ConvertToSingle(bits | Vector512<int>.One) * (1f / 65536);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Next(ref Vector512<uint> a, ref Vector512<uint> b, ref Vector512<uint> c, ref Vector512<uint> d)
    {
        Vector512<uint> sum = a + d;
        Vector512<uint> shifted = b << 9;
        var result = (Avx512F.IsSupported ? Avx512F.RotateLeft(sum, 7) : (sum << 7) | (sum >> 25)) + a;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = Avx512F.IsSupported ? Avx512F.RotateLeft(d, 11) : (d << 11) | (d >> 21);
        return result.AsInt32();
    }
}
