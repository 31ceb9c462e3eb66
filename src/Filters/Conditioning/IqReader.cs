using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters;

/// <summary>Normalises the columns, I then Q of each channel, and rotates each pair to its measured quadrature.</summary>
internal sealed class IqReader
{
    private readonly Pair[] pairs;
    private readonly bool vectorised;

    public IqReader(InputSettings input, PerChannel angle, VectorWidth width)
    {
        var offsetQ = input.OffsetQ ?? input.Offset;
        pairs =
        [
            .. from channel in input.Order
               let cos = (float)Math.Cos(angle[channel])
               let sin = (float)Math.Sin(angle[channel])
               select new Pair(channel, input.Offset[channel], offsetQ[channel], 1 / input.Gain[channel], cos, sin),
        ];
        vectorised = width.Resolve() != VectorWidth.Scalar && pairs.All(FitsSingle);
    }

    /// <summary>Fills the three outputs, which have one length, with the ticks from <paramref name="start"/> on.</summary>
    public void Convert(in RawSamples raw, int start, in IqRows output, bool swapped = false)
    {
        switch (raw.Type)
        {
            case SampleType.I8: Convert<sbyte>(raw, start, output, swapped); break;
            case SampleType.I16: Convert<short>(raw, start, output, swapped); break;
            case SampleType.U16: Convert<ushort>(raw, start, output, swapped); break;
            case SampleType.I32: Convert<int>(raw, start, output, swapped); break;
            case SampleType.F32: Convert<float>(raw, start, output, swapped); break;
            default: Convert<double>(raw, start, output, swapped); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert<TSample>(in RawSamples raw, int start, in IqRows output, bool swapped)
        where TSample : unmanaged, INumberBase<TSample>
    {
        // The one bounds check for the unchecked loads.
        int columns = 2 * pairs.Length;
        var samples = MemoryMarshal.Cast<byte, TSample>(raw.Bytes)[..(columns * raw.Ticks)];
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)start + (ulong)output.Signal.Length, (ulong)raw.Ticks);
        var (tickStep, columnStep) = raw.Planar ? (1, raw.Ticks) : (columns, 1);
        int done = vectorised && !swapped ? output.Signal.Length & -4 : 0;
        for (int index = 0; index < pairs.Length && done > 0; index += 2)
        {
            ref TSample source = ref MemoryMarshal.GetReference(samples[((start * tickStep) + (2 * index * columnStep))..]);
            ConvertVectors(ref source, columnStep, raw.Planar, index, output, done);
        }

        for (int index = 0; index < pairs.Length; index++)
        {
            var pair = pairs[index];
            for (int n = done; n < output.Signal.Length; n++)
            {
                int at = ((start + n) * tickStep) + (2 * index * columnStep);
                float i = Scaled(samples[at], pair.OffsetI, pair.Scale, swapped);
                float q = Scaled(samples[at + columnStep], pair.OffsetQ, pair.Scale, swapped);
                output.I[pair.Channel][n] = i;
                output.Q[pair.Channel][n] = q;
                output.Signal[pair.Channel][n] = (i * pair.Cos) + (q * pair.Sin);
            }
        }
    }

    // Single precision would drown the signal under a larger offset, or overflow with a more extreme gain.
    private static bool FitsSingle(Pair pair)
    {
        double scale = Math.Abs(pair.Scale);
        return Math.Max(Math.Abs(pair.OffsetI), Math.Abs(pair.OffsetQ)) * scale < 1e3 && scale is > 1e-20 and < 1e20;
    }

    // Four ticks of two channels at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ConvertVectors<TSample>(ref TSample source, nint columnStep, bool planar, int index, in IqRows output, int count)
        where TSample : unmanaged
    {
        Rotator first = new(pairs[index], output);
        Rotator second = new(pairs[index + 1], output);
        nint step = planar ? columnStep : 2 * pairs.Length;
        for (nint n = 0; n < count; n += 4)
        {
            var tile = Tile<Lanes128>.Load(ref source, planar ? n : n * step, step);
            tile = planar ? tile : tile.Transpose();
            first.Put(tile.A, tile.B, n);
            second.Put(tile.C, tile.D, n);
        }
    }

    // Rounds as the vectors do, since the clipping check counts equal values.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Scaled<TSample>(TSample sample, double offset, double scale, bool swapped)
        where TSample : unmanaged, INumberBase<TSample>
    {
        if (swapped)
        {
            MemoryMarshal.AsBytes(new Span<TSample>(ref sample)).Reverse();
        }

        return vectorised
            ? (float.CreateTruncating(sample) - (float)offset) * (float)scale
            : (float)((double.CreateTruncating(sample) - offset) * scale);
    }

    private readonly record struct Pair(int Channel, double OffsetI, double OffsetQ, double Scale, float Cos, float Sin);

    private readonly ref struct Rotator
    {
        private readonly ref float rowI, rowQ, rowSignal;
        private readonly Lanes128 offsetI, offsetQ, scale, cos, sin;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Rotator(in Pair pair, in IqRows output)
        {
            rowI = ref output.I.Row(pair.Channel);
            rowQ = ref output.Q.Row(pair.Channel);
            rowSignal = ref output.Signal.Row(pair.Channel);
            offsetI = Lanes128.All((float)pair.OffsetI);
            offsetQ = Lanes128.All((float)pair.OffsetQ);
            scale = Lanes128.All((float)pair.Scale);
            cos = Lanes128.All(pair.Cos);
            sin = Lanes128.All(pair.Sin);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put(Lanes128 rawI, Lanes128 rawQ, nint n)
        {
            Lanes128 i = (rawI - offsetI) * scale;
            Lanes128 q = (rawQ - offsetQ) * scale;
            Lanes128.Store(i, ref rowI, n);
            Lanes128.Store(q, ref rowQ, n);
            Lanes128.Store((i * cos) + (q * sin), ref rowSignal, n);
        }
    }
}

/// <summary>The normalised I and Q of each channel, and its measured quadrature.</summary>
internal readonly record struct IqRows(Signals I, Signals Q, Signals Signal);
