using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters;

/// <summary>Turns raw samples into I = (raw − offset) / gain, one row a channel. This is the scalar version.</summary>
internal class Normaliser(InputSettings input)
{
    protected Column[] Columns { get; } =
        [.. input.Order.Select(channel => new Column(channel, input.Offset[channel], 1 / input.Gain[channel]))];

    public static Normaliser Create(InputSettings input, VectorWidth width)
    {
        bool needsDouble = input.Order.Any(channel => NeedsDouble(input.Offset[channel], input.Gain[channel]));
        return (needsDouble ? VectorWidth.Scalar : width.Resolve()) switch
        {
            VectorWidth.Bits128 => Vectorised<Lanes128>(input, VectorWidth.Bits128),
            VectorWidth.Bits256 => Vectorised<Lanes256>(input, VectorWidth.Bits256),
            VectorWidth.Bits512 => Vectorised<Lanes512>(input, VectorWidth.Bits512),
            _ => new Normaliser(input),
        };
    }

    /// <summary>Fills the output with the ticks from <paramref name="start"/> on, and adds them to the moments.</summary>
    public virtual void Convert(in RawSamples raw, int start, Signals output, ref PerGroup<Moments> moments) =>
        ConvertScalar(raw, start, output, swapped: false, ref moments);

    /// <summary>As <see cref="Convert"/>, with each sample's bytes reversed.</summary>
    public void ConvertSwapped(in RawSamples raw, int start, Signals output, ref PerGroup<Moments> moments) =>
        ConvertScalar(raw, start, output, swapped: true, ref moments);

    private static Normaliser Vectorised<T>(InputSettings input, VectorWidth width)
        where T : unmanaged, ILanes<T> => input.Code.ChannelCount switch
        {
            4 => new VectorNormaliser<T>(input),
            int columns when columns == 2 || columns % 4 == 0 => new ColumnNormaliser<T>(input, width),
            _ => new Normaliser(input),
        };

    private void ConvertScalar(in RawSamples raw, int start, Signals output, bool swapped, ref PerGroup<Moments> moments)
    {
        switch (raw.Type)
        {
            case SampleType.I8: ConvertScalar<sbyte>(raw, start, output, swapped); break;
            case SampleType.I16: ConvertScalar<short>(raw, start, output, swapped); break;
            case SampleType.U16: ConvertScalar<ushort>(raw, start, output, swapped); break;
            case SampleType.I32: ConvertScalar<int>(raw, start, output, swapped); break;
            case SampleType.F32: ConvertScalar<float>(raw, start, output, swapped); break;
            default: ConvertScalar<double>(raw, start, output, swapped); break;
        }

        moments.Add(output, Columns.Length, VectorWidth.Scalar);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ConvertScalar<TSample>(in RawSamples raw, int start, Signals output, bool swapped)
        where TSample : unmanaged, INumberBase<TSample>
    {
        var samples = MemoryMarshal.Cast<byte, TSample>(raw.Bytes);
        var (tickStep, columnStep) = raw.Planar ? (1, raw.Ticks) : (Columns.Length, 1);
        for (int index = 0; index < Columns.Length; index++)
        {
            var (channel, offset, scale) = Columns[index];
            var row = output[channel];
            for (int n = 0; n < row.Length; n++)
            {
                var sample = samples[((start + n) * tickStep) + (index * columnStep)];
                row[n] = (float)((double.CreateTruncating(swapped ? Swap(sample) : sample) - offset) * scale);
            }
        }
    }

    // Single precision would drown the signal under such an offset, or overflow with such a gain.
    private static bool NeedsDouble(double offset, double gain) =>
        Math.Abs(offset / gain) > 1e3 || Math.Abs(gain) is < 1e-20 or > 1e20;

    private static TSample Swap<TSample>(TSample sample)
        where TSample : unmanaged
    {
        MemoryMarshal.AsBytes(new Span<TSample>(ref sample)).Reverse();
        return sample;
    }

    protected readonly record struct Column(int Channel, double Offset, double Scale);
}
