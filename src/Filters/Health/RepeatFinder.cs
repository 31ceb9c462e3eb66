using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>Finds samples that the shot has had before, at any distance, as from a stuck DMA buffer.</summary>
/// <remarks>
/// The highest sample of each 32 ticks is a landmark, and the 32 samples of its channel that end there are its fingerprint.
/// A copy has the same peaks wherever it lands, so its fingerprints are found in the table of earlier ones.
/// </remarks>
internal sealed class RepeatFinder
{
    /// <summary>The ticks that have one landmark, and the samples in a fingerprint.</summary>
    public const int Span = 32;

    // A table remembers some 10^5 ticks. A second one takes every 64th landmark, and so remembers 64 times as many.
    private const int TableBits = 11, RareOneIn = 64;

    // Fewer different values than this in a fingerprint can repeat by chance, on a coarse digitizer or a dead channel.
    private const int FewestValues = 8;

    // Adding this leaves a float's last bit worth 1. Rounding so hides the last bits, in which the code paths differ.
    private const float Rounder = 3 << 22;
    private const double LevelsPerDeviation = 61.803;
    private const int ShotMarks = 2;
    private readonly ulong[] table = new ulong[2 << TableBits];
    private readonly float[] scales, seam = new float[2 * Span];
    private readonly bool refuses;
    private ulong salt;
    private int marks;

    /// <param name="noiseVariance">τm/dt: the variance of a tick's white noise.</param>
    /// <param name="refuses">False does all the work and reports no repeat, for rigs that repeat on purpose.</param>
    public RepeatFinder(PerChannel noiseVariance, bool refuses)
    {
        this.refuses = refuses;

        // A narrow amplifier leaves less noise than τm/dt, so the levels are no coarser than for a tick of 0.1 τm.
        float Scale(int channel) => (float)(LevelsPerDeviation / Math.Sqrt(Math.Min(noiseVariance[channel], 10) + 1));
        scales = [.. Enumerable.Range(0, 4).Select(Scale)];
    }

    /// <summary>Equal for shots that begin alike. 0 until the shot has had enough varied samples.</summary>
    public ulong ShotFingerprint { get; private set; }

    public void BeginShot()
    {
        // A new salt empties the table without touching it.
        salt += 0x9E3779B97F4A7C15;
        marks = 0;
        ShotFingerprint = 0;
    }

    /// <summary>Returns whether this chunk repeats earlier samples.</summary>
    /// <param name="chunk">Ticks beyond a multiple of <see cref="Span"/> are left out.</param>
    /// <param name="before">The <see cref="Span"/> ticks before it, or none.</param>
    /// <param name="firstChannel">The channels before it are left out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public bool Scan(Signals chunk, Signals before, int firstChannel)
    {
        bool repeated = false;
        for (int start = before.Length == 0 ? Span : 0; start + Span <= chunk.Length; start += Span)
        {
            int peak = Peak(ref Unsafe.Add(ref chunk.Row(0), start), firstChannel);
            int channel = peak / Span, first = start + (peak % Span) + 1 - Span;
            ref float samples =
                ref first >= 0 ? ref Unsafe.Add(ref chunk.Row(channel), first) : ref Join(before, chunk, channel, first);
            ulong fingerprint = Fingerprint(ref samples, scales[channel]);
            repeated |= Remember(fingerprint) && refuses && (IsVaried(ref samples) || IsCyclic(ref samples, scales[channel]));
            if (marks < ShotMarks && IsVaried(ref samples))
            {
                ShotFingerprint = BitOperations.RotateLeft(ShotFingerprint, 1) ^ fingerprint;
                marks++;
            }
        }

        return repeated;
    }

    // Gives channel · Span + tick. The place rides in each sample's last bits, so that one maximum finds both.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Peak(ref float ticks, int firstChannel)
    {
        var best = new Vector<int>(int.MinValue);
        var high = new Vector<int>(-4 * Span);
        for (int channel = firstChannel; channel < 4; channel++)
        {
            ref int row = ref Unsafe.As<float, int>(ref Unsafe.Add(ref ticks, channel * Signals.Stride));
            var places = Vector<int>.Indices + new Vector<int>(channel * Span);
            for (int n = 0; n < Span; n += Vector<int>.Count)
            {
                best = Vector.Max(best, (Vector.LoadUnsafe(ref row, (nuint)n) & high) | places);
                places += new Vector<int>(Vector<int>.Count);
            }
        }

        var four = best.AsVector128();
        if (Vector<int>.Count > 4)
        {
            var eight = best.AsVector256();
            eight = Vector<int>.Count > 8 ? Vector256.Max(eight, best.AsVector512().GetUpper()) : eight;
            four = Vector128.Max(eight.GetLower(), eight.GetUpper());
        }

        four = Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        four = Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2)));
        return four.ToScalar() & ((4 * Span) - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fingerprint(ref float samples, float scale)
    {
        var lanes = (Levels(ref samples, 0, scale) * 0x2C1B3C6Du) + (Levels(ref samples, 8, scale) * 0x297A2D39u)
            + (Levels(ref samples, 16, scale) * 0x85EBCA6Bu) + Levels(ref samples, 24, scale);
        var words = ((lanes.GetLower() * 0xC2B2AE35u) + lanes.GetUpper()).AsUInt64();
        ulong high = Math.BigMul(words[0] ^ 0xA0761D6478BD642F, words[1] ^ 0xE7037ED1A0B428DB, out ulong low);
        return high ^ low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Levels(ref float samples, nuint index, float scale) =>
        ((Vector256.LoadUnsafe(ref samples, index) * scale) + Vector256.Create(Rounder)).AsUInt32();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool IsVaried(ref float samples)
    {
        var values = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<float, int>(ref samples), Span);
        int different = 0;
        for (int n = 0; n < Span && different < FewestValues; n++)
        {
            // Without the last bits, for the same reason as in a fingerprint.
            bool seen = false;
            for (int earlier = 0; earlier < n; earlier++)
            {
                seen |= Math.Abs((long)values[n] - values[earlier]) < 4 * Span;
            }

            different += seen ? 0 : 1;
        }

        return different == FewestValues;
    }

    // A buffer of a few ticks has few values too, but no chance keeps them in step.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool IsCyclic(ref float samples, float scale)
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

    /// <summary>Returns whether the table had it already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Remember(ulong fingerprint)
    {
        int slot = (int)(fingerprint >> (64 - TableBits)) + (fingerprint % RareOneIn == 0 ? 1 << TableBits : 0);
        bool known = table[slot] == fingerprint + salt;
        table[slot] = fingerprint + salt;
        return known;
    }

    // A fingerprint that begins in the chunk before.
    private ref float Join(Signals before, Signals chunk, int channel, int first)
    {
        before[channel].CopyTo(seam);
        chunk[channel][..Span].CopyTo(seam.AsSpan(Span));
        return ref seam[Span + first];
    }
}
