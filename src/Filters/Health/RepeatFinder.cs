using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>Finds samples that the shot has had before, at any distance, as from a stuck DMA buffer.</summary>
/// <remarks>
/// The highest sample of each 32 ticks is a landmark, and the 32 samples of its channel that end there are its fingerprint.
/// A copy has the same peaks wherever it lands, so its fingerprints are found in the table of earlier ones.
/// Each group of four channels has landmarks of its own, since it may have a digitizer of its own.
/// </remarks>
internal sealed class RepeatFinder
{
    /// <summary>The ticks that have one landmark, and the samples in a fingerprint.</summary>
    public const int Span = 32;

    // A table remembers some 10^5 ticks of one group. A second one takes every 64th landmark, and so 64 times as many.
    private const int TableBits = 11;
    private const int RareOneIn = 64;

    private const double LevelsPerDeviation = 61.803;
    private const int LandmarksInShotFingerprint = 2;
    private const int SpanBits = 5;
    private const int PlaceBits = (4 * Span) - 1;
    private readonly ulong[] table = new ulong[2 << TableBits];
    private readonly int[] peaks = new int[(Signals.MaxChunk / Span) + 2];
    private readonly float scale;
    private readonly Signals places = Signals.Allocate(1);
    private readonly VectorWidth width;
    private readonly bool refuses;
    private ulong salt;
    private int shotLandmarks;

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
        scale = (float)(LevelsPerDeviation / Math.Sqrt(Math.Min(noiseVariance.Min, 10) + 1));
    }

    /// <summary>Equal for shots that begin alike. 0 until the shot has had enough varied samples.</summary>
    public ulong ShotFingerprint { get; private set; }

    public void BeginShot()
    {
        // A new salt empties the table without touching it.
        salt += 0x9E3779B97F4A7C15;
        shotLandmarks = 0;
        ShotFingerprint = 0;
    }

    /// <summary>Returns whether these ticks repeat earlier samples.</summary>
    /// <param name="ticks">The first <see cref="Span"/> are history. Any beyond a multiple of it are left out.</param>
    /// <param name="group">Which four channels to look at.</param>
    /// <param name="measured">Those of the group that count: all, none, or two neighbours.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Scan(Signals ticks, int group, ChannelSet measured)
    {
        if (measured.IsEmpty)
        {
            return false;
        }

        ticks = ticks.Group(group).From(measured.First);
        bool isPair = measured.Count < ChannelGroups.Size;
        ulong groupSalt = salt + (uint)group;
        return width switch
        {
            VectorWidth.Bits512 => Scan<Lanes512>(ticks, isPair, groupSalt),
            VectorWidth.Bits256 => Scan<Lanes256>(ticks, isPair, groupSalt),
            _ => Scan<Lanes128>(ticks, isPair, groupSalt),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Scan<T>(Signals ticks, bool isPair, ulong groupSalt)
        where T : unmanaged, ILanes<T>
    {
        // All the peaks come first: each ends a long chain of steps, and the processor can then work on several at once.
        nint spans = (ticks.Length >>> SpanBits) - 1;
        ref float rows = ref ticks.Row(0);
        ref float tags = ref places.Row(0);
        ref int peak = ref peaks[0];
        for (nint span = 0; span < spans; span += 2)
        {
            ref float start = ref Unsafe.Add(ref rows, (span + 1) * Span);
            T early = Highest<T>(ref start, 0, ref tags, isPair);
            T late = Highest<T>(ref start, Span, ref tags, isPair);
            var halves = T.Fold<FoldMax>(T.Max(T.Evens(early, late), T.Odds(early, late)));
            var both = Vector128.MaxNative(
                Vector128.Shuffle(halves, Vector128.Create(0, 2, 0, 2)), Vector128.Shuffle(halves, Vector128.Create(1, 3, 1, 3)));
            (both.AsInt32() & Vector128.Create(PlaceBits)).StoreUnsafe(ref peak, (nuint)span);
        }

        ref ulong slots = ref MemoryMarshal.GetArrayDataReference(table);
        uint wanted = shotLandmarks < LandmarksInShotFingerprint ? uint.MaxValue : 0;
        uint known = 0;
        for (nint span = 0; span < spans; span++)
        {
            ulong fingerprint = Fingerprint.Of<T>(ref Samples(ref rows, span, Unsafe.Add(ref peak, span)), scale);
            ref ulong slot = ref Unsafe.Add(ref slots, SlotOf(fingerprint));
            if (slot == fingerprint + groupSalt)
            {
                known |= 1u << (int)span;
            }

            slot = fingerprint + groupSalt;
        }

        return (known | wanted) != 0 && Confirm<T>(ref rows, spans, known);
    }

    /// <param name="rows">The ticks that were scanned.</param>
    /// <param name="spans">How many landmarks they have.</param>
    /// <param name="known">A bit for each whose fingerprint was in the table.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Confirm<T>(ref float rows, nint spans, uint known)
        where T : unmanaged, ILanes<T>
    {
        bool repeated = false;
        for (int span = 0; span < spans; span++)
        {
            ref float samples = ref Samples(ref rows, span, peaks[span]);
            bool matches = (known & (1u << span)) != 0;
            repeated |= matches && refuses && (Fingerprint.IsVaried(ref samples) || Fingerprint.IsCyclic(ref samples, scale));
            if (shotLandmarks < LandmarksInShotFingerprint && Fingerprint.IsVaried(ref samples))
            {
                ShotFingerprint = BitOperations.RotateLeft(ShotFingerprint, 1) ^ Fingerprint.Of<T>(ref samples, scale);
                shotLandmarks++;
            }
        }

        return repeated;
    }

    /// <summary>The samples that end at a landmark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float Samples(ref float rows, nint span, int peak) =>
        ref Unsafe.Add(ref rows, (span * Span) + 1 + (nint)(uint)(((peak >>> SpanBits) * (Signals.Stride - Span)) + peak));

    // The place, channel · Span + tick, rides in each sample's last bits, so that one maximum finds both.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Highest<T>(ref float rows, int start, ref float places, bool isPair)
        where T : unmanaged, ILanes<T>
    {
        T best = T.Max(Highest<T>(ref rows, start, ref places, 0), Highest<T>(ref rows, start, ref places, 1));
        return isPair
            ? best
            : T.Max(best, T.Max(Highest<T>(ref rows, start, ref places, 2), Highest<T>(ref rows, start, ref places, 3)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Highest<T>(ref float rows, int start, ref float places, int channel)
        where T : unmanaged, ILanes<T>
    {
        T best = T.Max(Tagged<T>(ref rows, start, ref places, channel, 0), Tagged<T>(ref rows, start, ref places, channel, 1));
        if (T.Count < 16)
        {
            best = T.Max(best, Tagged<T>(ref rows, start, ref places, channel, 2));
            best = T.Max(best, Tagged<T>(ref rows, start, ref places, channel, 3));
        }

        for (int vector = 4; T.Count < 8 && vector < Span / T.Count; vector++)
        {
            best = T.Max(best, Tagged<T>(ref rows, start, ref places, channel, vector));
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Tagged<T>(ref float rows, int start, ref float places, int channel, int vector)
        where T : unmanaged, ILanes<T> => T.Select(
            T.All(BitConverter.Int32BitsToSingle(PlaceBits)),
            T.Load(ref places, (channel * Span) + (vector * T.Count)),
            T.Load(ref rows, start + (channel * Signals.Stride) + (vector * T.Count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint SlotOf(ulong fingerprint)
    {
        bool isRare = (fingerprint >> 40) % RareOneIn == 0;
        return (nuint)(fingerprint >> (64 - TableBits)) + ((nuint)Unsafe.BitCast<bool, byte>(isRare) << TableBits);
    }
}
