using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters;

/// <summary>The vector version of <see cref="Normaliser"/> for two columns, or for several times four.</summary>
internal sealed class ColumnNormaliser<T> : Normaliser
    where T : unmanaged, ILanes<T>
{
    private readonly Affine[] affines;
    private readonly T orderOfPairs = Tile<T>.OrderOfPairs();
    private readonly VectorWidth width;

    public ColumnNormaliser(InputSettings input, VectorWidth width)
        : base(input)
    {
        this.width = width;
        affines = Array.ConvertAll(
            Columns, column => new Affine(column.Channel, (float)column.Scale, (float)(-column.Offset * column.Scale)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Convert(in RawSamples raw, int start, Signals output, ref PerGroup<Moments> moments)
    {
        switch (raw.Type)
        {
            case SampleType.I8: Convert<sbyte>(raw, start, output); break;
            case SampleType.I16: Convert<short>(raw, start, output); break;
            case SampleType.U16: Convert<ushort>(raw, start, output); break;
            case SampleType.I32: Convert<int>(raw, start, output); break;
            case SampleType.F32: Convert<float>(raw, start, output); break;
            default: Convert<double>(raw, start, output); break;
        }

        moments.Add(output, affines.Length, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Convert<TSample>(in RawSamples raw, int start, Signals output)
        where TSample : unmanaged, INumberBase<TSample>
    {
        // The bounds checks for the unchecked loads.
        int columns = affines.Length;
        var samples = MemoryMarshal.Cast<byte, TSample>(raw.Bytes)[..(columns * raw.Ticks)];
        _ = samples[..raw.Ticks].Slice(start, output.Length);
        var (tickStep, columnStep) = raw.Planar ? (1, raw.Ticks) : (columns, 1);
        ref TSample source = ref Unsafe.Add(ref MemoryMarshal.GetReference(samples), start * tickStep);
        int done = (raw.Planar, columns) switch
        {
            (true, _) => ConvertPlanar(ref source, raw.Ticks, output),
            (_, 2) => ConvertPairs(ref source, output),
            _ => ConvertFours(ref source, output),
        };

        // With the vectors' rounding, so that no signal depends on where the rig cuts its blocks.
        for (int column = 0; column < columns && done < output.Length; column++)
        {
            var affine = affines[column];
            var row = output[affine.Channel];
            for (int n = done; n < row.Length; n++)
            {
                float sample = float.CreateTruncating(samples[((start + n) * tickStep) + (column * columnStep)]);
                row[n] = T.First(T.Fma(T.All(sample), T.All(affine.Scale), T.All(affine.Bias)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ConvertPlanar<TSample>(ref TSample source, nint ticks, Signals output)
        where TSample : unmanaged
    {
        int count = output.Length & -T.Count;
        for (int column = 0; column < affines.Length; column++)
        {
            Writer<T> row = new(affines[column], output);
            for (nint n = 0; n < count; n += T.Count)
            {
                row.Put(T.Load(ref source, (column * ticks) + n), n);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ConvertPairs<TSample>(ref TSample source, Signals output)
        where TSample : unmanaged
    {
        int count = output.Length & -T.Count;
        Writer<T> first = new(affines[0], output);
        Writer<T> second = new(affines[1], output);
        T order = orderOfPairs;
        for (nint n = 0; n < count; n += T.Count)
        {
            T early = T.Load(ref source, 2 * n);
            T late = T.Load(ref source, (2 * n) + T.Count);
            first.Put(T.Permute(T.Evens(early, late), order), n);
            second.Put(T.Permute(T.Odds(early, late), order), n);
        }

        return count;
    }

    // Four ticks of four columns at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ConvertFours<TSample>(ref TSample source, Signals output)
        where TSample : unmanaged
    {
        int count = output.Length & -4;
        nint step = affines.Length;
        for (int column = 0; column < affines.Length; column += 4)
        {
            Writer<Lanes128> a = new(affines[column], output);
            Writer<Lanes128> b = new(affines[column + 1], output);
            Writer<Lanes128> c = new(affines[column + 2], output);
            Writer<Lanes128> d = new(affines[column + 3], output);
            for (nint n = 0; n < count; n += 4)
            {
                var tile = Tile<Lanes128>.Load(ref source, (n * step) + column, step).Transpose();
                a.Put(tile.A, n);
                b.Put(tile.B, n);
                c.Put(tile.C, n);
                d.Put(tile.D, n);
            }
        }

        return count;
    }

    private readonly record struct Affine(int Channel, float Scale, float Bias);

    private readonly ref struct Writer<TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        private readonly ref float row;
        private readonly TLanes scale, bias;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Writer(Affine affine, Signals output)
        {
            row = ref output.Row(affine.Channel);
            scale = TLanes.All(affine.Scale);
            bias = TLanes.All(affine.Bias);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put(TLanes raw, nint index) => TLanes.Store(TLanes.Fma(raw, scale, bias), ref row, index);
    }
}
