using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>The vector version of <see cref="Normaliser"/> for four columns, which are A to D in the stream's order.</summary>
internal sealed class VectorNormaliser<T> : Normaliser
    where T : unmanaged, ILanes<T>
{
    // Indices into affines. Interleaved 16-bit samples are loaded in pairs, and come out scaled and shifted.
    private const int Unpaired = 0;
    private const int SignedPairs = 1;
    private const int UnsignedPairs = 2;
    private readonly Affine[] affines;
    private readonly nint offsetA, offsetB, offsetC, offsetD;
    private readonly T orderOfPairs, orderOfGroups;
    private readonly Vector128<int> columnOfChannel;

    public VectorNormaliser(InputSettings input)
        : base(input)
    {
        affines = [AffineFor(0, 1), AffineFor(0, 65536), AffineFor(32768, 65536)];
        offsetA = Columns[0].Channel * Signals.Stride;
        offsetB = Columns[1].Channel * Signals.Stride;
        offsetC = Columns[2].Channel * Signals.Stride;
        offsetD = Columns[3].Channel * Signals.Stride;
        orderOfPairs = Tile<T>.OrderOfPairs();
        orderOfGroups = T.Indices([.. Enumerable.Range(0, T.Count).OrderBy(Tile<T>.GroupIn)]);
        columnOfChannel = Vector128.Create([.. Enumerable.Range(0, 4).OrderBy(column => Columns[column].Channel)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Convert(in RawSamples raw, int start, Signals output, ref PerGroup<Moments> moments)
    {
        switch (raw.Type)
        {
            case SampleType.I8: Convert<sbyte>(raw, start, output, ref moments[0]); break;
            case SampleType.I16: Convert<short>(raw, start, output, ref moments[0]); break;
            case SampleType.U16: Convert<ushort>(raw, start, output, ref moments[0]); break;
            case SampleType.I32: Convert<int>(raw, start, output, ref moments[0]); break;
            case SampleType.F32: Convert<float>(raw, start, output, ref moments[0]); break;
            default: Convert<double>(raw, start, output, ref moments[0]); break;
        }
    }

    // The moments are taken in this pass because it waits on memory anyway.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Convert<TSample>(in RawSamples raw, int start, Signals output, ref Moments moments)
        where TSample : unmanaged, INumberBase<TSample>
    {
        // The bounds checks for the unchecked loads below.
        var samples = MemoryMarshal.Cast<byte, TSample>(raw.Bytes)[..(4 * raw.Ticks)];
        _ = samples[..raw.Ticks].Slice(start, output.Length);
        ref TSample source = ref Unsafe.Add(ref MemoryMarshal.GetReference(samples), raw.Planar ? start : 4 * start);
        ref float rows = ref output.Row(0);
        ref float rowA = ref Unsafe.Add(ref rows, offsetA);
        ref float rowB = ref Unsafe.Add(ref rows, offsetB);
        ref float rowC = ref Unsafe.Add(ref rows, offsetC);
        ref float rowD = ref Unsafe.Add(ref rows, offsetD);
        Moments.Running<T> ofA = new();
        Moments.Running<T> ofB = new();
        Moments.Running<T> ofC = new();
        Moments.Running<T> ofD = new();
        nint count = output.Length & -T.Count;
        nint ticks = raw.Ticks;
        bool planar = raw.Planar;
        bool paired = !planar && Unsafe.SizeOf<TSample>() == 2;
        int pairedAffine = typeof(TSample) == typeof(short) ? SignedPairs : UnsignedPairs;
        ref readonly var affine = ref affines[paired ? pairedAffine : Unpaired];
        T scaleA = T.All(affine.Scale[0]);
        T scaleB = T.All(affine.Scale[1]);
        T scaleC = T.All(affine.Scale[2]);
        T scaleD = T.All(affine.Scale[3]);
        T biasA = T.All(affine.Bias[0]);
        T biasB = T.All(affine.Bias[1]);
        T biasC = T.All(affine.Bias[2]);
        T biasD = T.All(affine.Bias[3]);
        T order = paired ? orderOfPairs : orderOfGroups;
        for (nint n = 0; n < count; n += T.Count)
        {
            T first, second, third, fourth;
            if (planar)
            {
                first = T.Load(ref source, n);
                second = T.Load(ref source, n + ticks);
                third = T.Load(ref source, n + (2 * ticks));
                fourth = T.Load(ref source, n + (3 * ticks));
            }
            else if (Unsafe.SizeOf<TSample>() == 2)
            {
                // Two samples travel in each lane, which halves the shuffles.
                ref float pairs = ref Unsafe.As<TSample, float>(ref source);
                T early = T.Load(ref pairs, 2 * n);
                T late = T.Load(ref pairs, (2 * n) + T.Count);
                (first, second) = T.Widen<TSample>(T.Permute(T.Evens(early, late), order));
                (third, fourth) = T.Widen<TSample>(T.Permute(T.Odds(early, late), order));
            }
            else
            {
                var columns = Tile<T>.Load(ref source, 4 * n).Transpose();
                first = T.Permute(columns.A, order);
                second = T.Permute(columns.B, order);
                third = T.Permute(columns.C, order);
                fourth = T.Permute(columns.D, order);
            }

            Put(T.Fma(first, scaleA, biasA), ref rowA, n, ref ofA);
            Put(T.Fma(second, scaleB, biasB), ref rowB, n, ref ofB);
            Put(T.Fma(third, scaleC, biasC), ref rowC, n, ref ofC);
            Put(T.Fma(fourth, scaleD, biasD), ref rowD, n, ref ofD);
        }

        moments.Add(Moments.Of(ofA, ofB, ofC, ofD, (int)count).Reorder(columnOfChannel));
        if (count < output.Length)
        {
            ConvertRest(raw, start + (int)count, output.Slice((int)count, output.Length - (int)count), affine, ref moments);
        }

        // With the same constants and the same rounding, so that no signal depends on where the rig cuts its blocks.
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        void ConvertRest(in RawSamples raw, int start, Signals output, in Affine affine, ref Moments moments)
        {
            var samples = MemoryMarshal.Cast<byte, TSample>(raw.Bytes);
            var (tickStep, columnStep) = raw.Planar ? (1, raw.Ticks) : (4, 1);
            for (int column = 0; column < 4; column++)
            {
                var row = output[Columns[column].Channel];
                T scale = T.All(affine.Scale[column]);
                T bias = T.All(affine.Bias[column]);
                for (int n = 0; n < row.Length; n++)
                {
                    float sample = float.CreateTruncating(samples[((start + n) * tickStep) + (column * columnStep)]);
                    row[n] = T.First(T.Fma(T.All((sample - affine.Zero) * affine.Unit), scale, bias));
                }
            }

            moments.Add(output, VectorWidth.Scalar);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(T signal, ref float row, nint index, ref Moments.Running<T> moments)
    {
        T.Store(signal, ref row, index);
        moments.Add(signal);
    }

    /// <summary>For each column, what turns a loaded value, which is (raw − zero)·unit, into the signal.</summary>
    private Affine AffineFor(double zero, double unit)
    {
        var affine = new Affine { Zero = (float)zero, Unit = (float)unit };
        for (int index = 0; index < 4; index++)
        {
            affine.Scale[index] = (float)(Columns[index].Scale / unit);
            affine.Bias[index] = (float)((zero - Columns[index].Offset) * Columns[index].Scale);
        }

        return affine;
    }

    private struct Affine
    {
        public PerColumn Scale, Bias;
        public float Zero, Unit;
    }

    [InlineArray(4)]
    private struct PerColumn
    {
        private float first;
    }
}
