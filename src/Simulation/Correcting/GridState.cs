using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// The 16 real amplitudes of the nine-qubit code's four gauge qubits, for 16 shots side by side, in the basis of the six
/// operators that are being measured. These form two triples. The outer operators of the first are bits 0 and 1 of an amplitude's
/// index, and its middle one is their product; the second has bits 2 and 3.
/// </summary>
internal sealed class GridState
{
    public const int Operators = 6;
    private const int Size = 16;
    private readonly AlignedArray<Vector512<float>> amplitudes = new(Size);
    private readonly AlignedArray<Vector512<float>> scratch = new(Size);
    private readonly AlignedArray<Vector512<float>> signs = new(Operators);

    // Found by a draw, and applied with the next back-action, to keep the norm near 1.
    private Vector512<float> scale;

    /// <summary>The value drawn for each operator, as a sign bit.</summary>
    public Span<Vector512<float>> Signs => signs.Span;

    /// <summary>The same with a bit for each operator, the first lowest.</summary>
    public Vector512<uint> Negative
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var bits = Vector512<uint>.Zero;
            foreach (var sign in Signs)
            {
                bits = (bits >> 1) | sign.AsUInt32();
            }

            return bits >> (32 - Operators);
        }
    }

    public void Reset()
    {
        amplitudes.Span.Clear();
        amplitudes.Span[0] = Vector512<float>.One;
        scale = Vector512<float>.One;
        Signs.Clear();
    }

    public void Continue(GridState other)
    {
        other.amplitudes.Span.CopyTo(amplitudes.Span);
        other.Signs.CopyTo(Signs);
        scale = other.scale;
    }

    /// <summary>
    /// From the Z operators' basis to the X operators', or back: a Hadamard on each gauge qubit. Bits 1 and 2 change places, as
    /// rows and columns do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ChangeBasis()
    {
        Span<Vector512<float>> psi = amplitudes.Span[..Size];
        Span<Vector512<float>> half = scratch.Span[..Size];
        Hadamard(psi[0], psi[1], psi[2], psi[3], out half[0], out half[1], out half[2], out half[3]);
        Hadamard(psi[4], psi[5], psi[6], psi[7], out half[4], out half[5], out half[6], out half[7]);
        Hadamard(psi[8], psi[9], psi[10], psi[11], out half[8], out half[9], out half[10], out half[11]);
        Hadamard(psi[12], psi[13], psi[14], psi[15], out half[12], out half[13], out half[14], out half[15]);
        Hadamard(half[0], half[4], half[8], half[12], out psi[0], out psi[2], out psi[8], out psi[10]);
        Hadamard(half[1], half[5], half[9], half[13], out psi[1], out psi[3], out psi[9], out psi[11]);
        Hadamard(half[2], half[6], half[10], half[14], out psi[4], out psi[6], out psi[12], out psi[14]);
        Hadamard(half[3], half[7], half[11], half[15], out psi[5], out psi[7], out psi[13], out psi[15]);
    }

    /// <summary>Draws a basis state by Born's rule, with a number between −1 and 1, and so the operators' values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Vector512<float> choice)
    {
        Span<Vector512<float>> psi = amplitudes.Span[..Size];
        Span<Vector512<float>> sums = scratch.Span[..Size];
        var total = Vector512<float>.Zero;
        for (int first = 0; first < Size; first += 4)
        {
            // Each four is summed by itself, so that the processor can overlap them.
            var one = psi[first] * psi[first];
            var two = Vector512.MultiplyAddEstimate(psi[first + 1], psi[first + 1], one);
            var three = Vector512.MultiplyAddEstimate(psi[first + 2], psi[first + 2], two);
            sums[first] = total + one;
            sums[first + 1] = total + two;
            sums[first + 2] = total + three;
            sums[first + 3] = total += Vector512.MultiplyAddEstimate(psi[first + 3], psi[first + 3], three);
        }

        // The index is the number of partial sums below the mark. Its bit n is the parity of every 2ⁿ-th of them.
        var mark = total * (choice + Vector512<float>.One) * 0.5f;
        var bit3 = sums[7] - mark;
        var bit2 = bit3 ^ (sums[3] - mark) ^ (sums[11] - mark);
        var bit1 = bit2 ^ (sums[1] - mark) ^ (sums[5] - mark) ^ (sums[9] - mark) ^ (sums[13] - mark);
        var bit0 = bit1;
        for (int index = 0; index < Size; index += 2)
        {
            bit0 ^= sums[index] - mark;
        }

        var sign = Vector512.Create(-0f);
        Span<Vector512<float>> drawn = Signs[..Operators];
        drawn[0] = bit0 & sign;
        drawn[2] = bit1 & sign;
        drawn[3] = bit2 & sign;
        drawn[5] = bit3 & sign;
        drawn[1] = drawn[0] ^ drawn[2];
        drawn[4] = drawn[3] ^ drawn[5];
        scale = Vector512<float>.One / Vector512.Sqrt(total);
    }

    /// <summary>The back-action: an amplitude takes a factor exp(−evidence) for each operator that is −1 in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(ReadOnlySpan<Vector512<float>> evidence)
    {
        var first = LaneMath.Exp(-(evidence[0] + evidence[1]));
        var second = LaneMath.Exp(-(evidence[1] + evidence[2]));
        var third = LaneMath.Exp(-(evidence[0] + evidence[2]));
        Span<Vector512<float>> psi = amplitudes.Span[..Size];
        Scale(psi[..4], scale, first, second, third);
        Scale(psi[4..8], scale * LaneMath.Exp(-(evidence[3] + evidence[4])), first, second, third);
        Scale(psi[8..12], scale * LaneMath.Exp(-(evidence[4] + evidence[5])), first, second, third);
        Scale(psi[12..], scale * LaneMath.Exp(-(evidence[3] + evidence[5])), first, second, third);
        scale = Vector512<float>.One;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(
        Span<Vector512<float>> row, Vector512<float> all, Vector512<float> first, Vector512<float> second, Vector512<float> third)
    {
        row[0] *= all;
        row[1] *= all * first;
        row[2] *= all * second;
        row[3] *= all * third;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Hadamard(
        Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d,
        out Vector512<float> first, out Vector512<float> second, out Vector512<float> third, out Vector512<float> fourth)
    {
        first = a + b + (c + d);
        second = a - b + (c - d);
        third = a + b - (c + d);
        fourth = a - b - (c - d);
    }
}
