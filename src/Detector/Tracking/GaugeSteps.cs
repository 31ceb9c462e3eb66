using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>What steps do to the weights of a <see cref="GaugeChain{T}"/>: the gauge hops, and then Bayes' rule.</summary>
/// <remarks>
/// The cells form a square. Along a row runs the first bond's value, and along a column the last bond's. Each hop changes only
/// one of them, so a step is a pass over the rows and then one over the columns, four cells at a time.
/// </remarks>
internal readonly struct GaugeSteps<T>(SideModel model, bool readout)
    where T : unmanaged, ILanes<T>
{
    private const int Cell = GaugeErrors<T>.Cell;
    private const int Row = 4 * Cell;
    private readonly Bond first = new(model, bond: 0);
    private readonly Bond middle = new(model, bond: 1);
    private readonly Bond last = new(model, bond: 2);
    private readonly Hops alongRows = new(model, readout, shift: 0);
    private readonly Hops alongColumns = new(model, readout, shift: 2);

    // 1 in the lanes whose syndrome has the first stabilizer flipped, then the second, and else 0.
    private readonly Signals flipped = SyndromeBits();

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Take(ref float weights, Signals ratios, int from, int to)
    {
        for (int step = from; step < to; step++)
        {
            ref float now = ref Unsafe.Add(ref ratios.Row(0), step);
            PassRows(ref weights, ref now, alongRows);
            PassColumns(ref weights, ref now, alongColumns);
        }
    }

    private static Signals SyndromeBits()
    {
        var bits = Signals.Allocate(1);
        for (int index = 0; index < 2 * Cell; index++)
        {
            bits[0][index] = (index >> (index / Cell)) & 1;
        }

        return bits;
    }

    // Four cells, a stride apart, after their hops. Each flip mixes them in pairs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Hop(ref float cells, nint stride, in T low, in T high, in T both, out T a, out T b, out T c, out T d)
    {
        a = T.Load(ref cells, 0);
        b = T.Load(ref cells, stride);
        c = T.Load(ref cells, 2 * stride);
        d = T.Load(ref cells, 3 * stride);
        Mix(ref a, ref b, low);
        Mix(ref c, ref d, low);
        Mix(ref a, ref c, high);
        Mix(ref b, ref d, high);
        Mix(ref a, ref d, both);
        Mix(ref b, ref c, both);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix(ref T left, ref T right, in T odds)
    {
        T mixed = T.Fma(odds, right, left);
        right = T.Fma(odds, left, right);
        left = mixed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void PassRows(ref float weights, ref float ratios, in Hops hops)
    {
        T low = T.All(hops.Low);
        T high = T.All(hops.High);
        T both = T.All(hops.Both);
        T ofLow = T.All(Unsafe.Add(ref ratios, first.Low));
        T ofHigh = T.All(Unsafe.Add(ref ratios, first.High));
        T ofBoth = ofLow * ofHigh;
        for (nint lane = 0; lane < Cell; lane += T.Count)
        {
            for (nint at = lane; at < 4 * Row; at += Row)
            {
                ref float cells = ref Unsafe.Add(ref weights, at);
                Hop(ref cells, Cell, low, high, both, out T a, out T b, out T c, out T d);
                T.Store(a, ref cells, 0);
                T.Store(b * ofLow, ref cells, Cell);
                T.Store(c * ofHigh, ref cells, 2 * Cell);
                T.Store(d * ofBoth, ref cells, 3 * Cell);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void PassColumns(ref float weights, ref float ratios, in Hops hops)
    {
        T low = T.All(hops.Low);
        T high = T.All(hops.High);
        T both = T.All(hops.Both);
        T ofLow = T.All(Unsafe.Add(ref ratios, last.Low));
        T ofHigh = T.All(Unsafe.Add(ref ratios, last.High));
        T ofBoth = ofLow * ofHigh;

        // The middle bond's likelihood where the outer bonds agree, differ in the low bit, in the high bit, and in both.
        Factors(Unsafe.Add(ref ratios, middle.Low), T.Load(ref flipped.Row(0), 0), out T lowSame, out T lowOther);
        Factors(Unsafe.Add(ref ratios, middle.High), T.Load(ref flipped.Row(0), Cell), out T highSame, out T highOther);
        T m0 = lowSame * highSame;
        T m1 = lowOther * highSame;
        T m2 = lowSame * highOther;
        T m3 = lowOther * highOther;
        for (nint column = 0; column < 4; column++)
        {
            for (nint lane = 0; lane < Cell; lane += T.Count)
            {
                ref float cells = ref Unsafe.Add(ref weights, (column * Cell) + lane);
                Hop(ref cells, Row, low, high, both, out T a, out T b, out T c, out T d);
                T.Store(a * m0, ref cells, 0);
                T.Store(b * (m1 * ofLow), ref cells, Row);
                T.Store(c * (m2 * ofHigh), ref cells, 2 * Row);
                T.Store(d * (m3 * ofBoth), ref cells, 3 * Row);
            }

            // The next column differs in the low bit, and after the second in the high bit too.
            (m0, m1) = (m1, m0);
            (m2, m3) = (m3, m2);
            if (column == 1)
            {
                (m0, m2) = (m2, m0);
                (m1, m3) = (m3, m1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Factors(float ratio, in T isFlipped, out T same, out T other)
    {
        T holds = T.All(1) - isFlipped;
        same = T.Fma(T.All(ratio), isFlipped, holds);
        other = T.Fma(T.All(ratio), holds, isFlipped);
    }

    /// <summary>Where a bond's two channels lie among the ratios.</summary>
    private readonly struct Bond(SideModel model, int bond)
    {
        public readonly nint Low = model.Side.Channel(bond, stabilizer: 0) * Signals.Stride;
        public readonly nint High = model.Side.Channel(bond, stabilizer: 1) * Signals.Stride;
    }

    /// <summary>The odds of the hops that flip a bond's low bit, its high bit, and both.</summary>
    private readonly struct Hops(SideModel model, bool readout, int shift)
    {
        public readonly float Low = (float)model.HopOdds(1 << shift, readout);
        public readonly float High = (float)model.HopOdds(2 << shift, readout);
        public readonly float Both = (float)model.HopOdds(3 << shift, readout);
    }
}
