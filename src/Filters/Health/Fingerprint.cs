using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>Hashes 32 consecutive samples of one channel, and tells whether a match could be chance.</summary>
internal static class Fingerprint
{
    private const int Span = RepeatFinder.Span;

    // Fewer different values than this in a fingerprint can repeat by chance, on a coarse digitizer or a dead channel.
    private const int MinDistinctValues = 8;

    // Adding this leaves a float's last bit worth 1. Rounding so hides the last bits, in which the code paths differ.
    private const float Rounder = 3 << 22;

    // A sum of the samples' levels, each with a weight of its own. Every width gives the same.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of<T>(ref float samples, float scale)
        where T : unmanaged, ILanes<T>
    {
        const uint Far = 0x2C1B3C6D;
        const uint Near = 0x85EBCA6B;
        const uint Nearest = 0xC2B2AE35;
        Vector256<uint> early, late;
        if (T.Count == 16)
        {
            var sixteen = (WideLevels(ref samples, 0, scale) * Far) + WideLevels(ref samples, 16, scale);
            early = sixteen.GetLower();
            late = sixteen.GetUpper();
        }
        else
        {
            early = (Levels(ref samples, 0, scale) * Far) + Levels(ref samples, 16, scale);
            late = (Levels(ref samples, 8, scale) * Far) + Levels(ref samples, 24, scale);
        }

        var eight = (early * Near) + late;
        var words = ((eight.GetLower() * Nearest) + eight.GetUpper()).AsUInt64();
        return (words[0] * 0xA0761D6478BD642F) + (words[1] * 0xE7037ED1A0B428DB);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Levels(ref float samples, nuint index, float scale) => Vector256.MultiplyAddEstimate(
        Vector256.LoadUnsafe(ref samples, index), Vector256.Create(scale), Vector256.Create(Rounder)).AsUInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<uint> WideLevels(ref float samples, nuint index, float scale) => Vector512.MultiplyAddEstimate(
        Vector512.LoadUnsafe(ref samples, index), Vector512.Create(scale), Vector512.Create(Rounder)).AsUInt32();

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool IsVaried(ref float samples)
    {
        var values = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<float, int>(ref samples), Span);
        int different = 0;
        for (int n = 0; n < Span && different < MinDistinctValues; n++)
        {
            // Without the last bits, for the same reason as in a fingerprint.
            bool seen = false;
            for (int earlier = 0; earlier < n; earlier++)
            {
                seen |= Math.Abs((long)values[n] - values[earlier]) < 4 * Span;
            }

            different += seen ? 0 : 1;
        }

        return different == MinDistinctValues;
    }

    // A buffer of a few ticks has few values too, but no chance keeps them in step.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool IsCyclic(ref float samples, float scale)
    {
        Span<uint> levels = stackalloc uint[Span];
        for (int start = 0; start < Span; start += 8)
        {
            Levels(ref samples, (nuint)start, scale).CopyTo(levels[start..]);
        }

        int period = 1;
        while (period <= Span / 2 && !levels[period..].SequenceEqual(levels[..^period]))
        {
            period++;
        }

        return period is > 1 and <= Span / 2;
    }
}
