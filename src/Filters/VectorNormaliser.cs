using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters;

internal sealed class VectorNormaliser<T> : Normaliser
    where T : unmanaged, ILanes<T>
{
    private readonly Affine a, b, c, d;
    private readonly T orderAfterOneSplit, orderAfterTwoSplits;

    public VectorNormaliser(InputSettings input)
        : base(input)
    {
        (a, b, c, d) = (new(Columns[0]), new(Columns[1]), new(Columns[2]), new(Columns[3]));
        var ticks = Enumerable.Range(0, T.Count);
        int half = T.Count / 2, quarter = T.Count / 4;
        orderAfterOneSplit = T.Indices([.. ticks.Select(tick => (tick % half / 2 * 4) + (tick / half * 2) + (tick & 1))]);
        orderAfterTwoSplits = T.Indices([.. ticks.Select(tick => (tick % quarter * 4) + (tick / quarter))]);
    }

    protected override int ConvertVectors(in RawSamples raw, int start, Signals output) => raw.Type switch
    {
        RawType.I8 => Convert<sbyte>(raw, start, output),
        RawType.I16 => Convert<short>(raw, start, output),
        RawType.U16 => Convert<ushort>(raw, start, output),
        RawType.I32 => Convert<int>(raw, start, output),
        RawType.F32 => Convert<float>(raw, start, output),
        _ => Convert<double>(raw, start, output),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Convert<TSample>(in RawSamples raw, int start, Signals output)
        where TSample : unmanaged
    {
        // The one bounds check for the unchecked loads below.
        var samples = MemoryMarshal.Cast<byte, TSample>(raw.Bytes)[..(4 * raw.Ticks)];
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)start + (ulong)output.Length, (ulong)raw.Ticks);
        ref TSample source = ref Unsafe.Add(ref MemoryMarshal.GetReference(samples), raw.Planar ? start : 4 * start);
        ref float rowA = ref output.Row(a.Channel), rowB = ref output.Row(b.Channel);
        ref float rowC = ref output.Row(c.Channel), rowD = ref output.Row(d.Channel);
        nint count = output.Length & -T.Count, ticks = raw.Ticks;
        bool planar = raw.Planar;
        for (nint n = 0; n < count; n += T.Count)
        {
            T first, second, third, fourth;
            if (planar)
            {
                (first, second) = (T.Load(ref source, n), T.Load(ref source, n + ticks));
                (third, fourth) = (T.Load(ref source, n + (2 * ticks)), T.Load(ref source, n + (3 * ticks)));
            }
            else if (Unsafe.SizeOf<TSample>() == 2)
            {
                // Two samples travel in each lane, which halves the shuffles.
                ref float pairs = ref Unsafe.As<TSample, float>(ref source);
                T early = T.Load(ref pairs, 2 * n), late = T.Load(ref pairs, (2 * n) + T.Count);
                (first, second) = T.Widen<TSample>(T.Permute(T.Evens(early, late), orderAfterOneSplit));
                (third, fourth) = T.Widen<TSample>(T.Permute(T.Odds(early, late), orderAfterOneSplit));
            }
            else
            {
                T p = T.Load(ref source, 4 * n), q = T.Load(ref source, (4 * n) + T.Count);
                T r = T.Load(ref source, (4 * n) + (2 * T.Count)), s = T.Load(ref source, (4 * n) + (3 * T.Count));
                T evens0 = T.Evens(p, q), evens1 = T.Evens(r, s), odds0 = T.Odds(p, q), odds1 = T.Odds(r, s);
                first = T.Permute(T.Evens(evens0, evens1), orderAfterTwoSplits);
                second = T.Permute(T.Evens(odds0, odds1), orderAfterTwoSplits);
                third = T.Permute(T.Odds(evens0, evens1), orderAfterTwoSplits);
                fourth = T.Permute(T.Odds(odds0, odds1), orderAfterTwoSplits);
            }

            T.Store(T.Fma(first, a.Scale, a.Bias), ref rowA, n);
            T.Store(T.Fma(second, b.Scale, b.Bias), ref rowB, n);
            T.Store(T.Fma(third, c.Scale, c.Bias), ref rowC, n);
            T.Store(T.Fma(fourth, d.Scale, d.Bias), ref rowD, n);
        }

        return (int)count;
    }

    private readonly struct Affine(Column column)
    {
        public readonly T Scale = T.All((float)column.Scale), Bias = T.All((float)(-column.Offset * column.Scale));
        public readonly int Channel = column.Channel;
    }
}
