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
    private const int ShotMarks = 2, PlaceBits = (4 * Span) - 1;
    private readonly ulong[] table = new ulong[2 << TableBits];
    private readonly float[] scales;
    private readonly Signals places = Signals.Allocate(1);
    private readonly VectorWidth width;
    private readonly bool refuses;
    private ulong salt;
    private int marks;

    /// <param name="noiseVariance">τm/dt: the variance of a tick's white noise.</param>
    /// <param name="refuses">False does all the work and reports no repeat, for rigs that repeat on purpose.</param>
    /// <param name="width">The code path.</param>
    public RepeatFinder(PerChannel noiseVariance, bool refuses, VectorWidth width)
    {
        this.refuses = refuses;
        this.width = width.Resolve();
        for (int place = 0; place < 4 * Span; place++)
        {
            places[0][place] = BitConverter.Int32BitsToSingle(place);
        }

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

    /// <summary>Returns whether these ticks repeat earlier samples.</summary>
    /// <param name="ticks">The first <see cref="Span"/> only lead up to the others. Any beyond a multiple of it are left out.</param>
    /// <param name="readout">Whether to leave the X pair out.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Scan(Signals ticks, bool readout) => width switch
    {
        VectorWidth.Bits512 => Scan<Lanes512>(ticks, readout),
        VectorWidth.Bits256 => Scan<Lanes256>(ticks, readout),
        _ => Scan<Lanes128>(ticks, readout),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Scan<T>(Signals ticks, bool readout)
        where T : unmanaged, ILanes<T>
    {
        bool repeated = false;
        ref float rows = ref ticks.Row(0), marked = ref places.Row(0);
        for (nint start = Span; start + Span <= ticks.Length; start += Span)
        {
            nint peak = Peak<T>(ref Unsafe.Add(ref rows, start), ref marked, readout);
            nint channel = peak >>> BitOperations.Log2(Span);
            ref float samples = ref Unsafe.Add(ref rows, (channel * Signals.Stride) + start + (peak & (Span - 1)) + 1 - Span);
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
    private static int Peak<T>(ref float ticks, ref float places, bool readout)
        where T : unmanaged, ILanes<T>
    {
        T best = T.Max(Highest<T>(ref ticks, ref places, 2), Highest<T>(ref ticks, ref places, 3));
        if (!readout)
        {
            best = T.Max(best, T.Max(Highest<T>(ref ticks, ref places, 0), Highest<T>(ref ticks, ref places, 1)));
        }

        var four = T.Fold<FoldMax>(best);
        four = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        four = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2)));
        return four.AsInt32().ToScalar() & PlaceBits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Highest<T>(ref float ticks, ref float places, int channel)
        where T : unmanaged, ILanes<T>
    {
        ref float row = ref Unsafe.Add(ref ticks, channel * Signals.Stride), place = ref Unsafe.Add(ref places, channel * Span);
        T best = T.Max(Marked<T>(ref row, ref place, 0), Marked<T>(ref row, ref place, T.Count));
        for (int n = 2 * T.Count; n < Span; n += 2 * T.Count)
        {
            best = T.Max(best, T.Max(Marked<T>(ref row, ref place, n), Marked<T>(ref row, ref place, n + T.Count)));
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Marked<T>(ref float row, ref float places, int tick)
        where T : unmanaged, ILanes<T> =>
        T.Select(T.All(BitConverter.Int32BitsToSingle(PlaceBits)), T.Load(ref places, tick), T.Load(ref row, tick));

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
}
