using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator;

/// <summary>
/// Scales, rounds and clips signals as a converter does. Integer samples are its counts. Float samples are those of a
/// 16-bit converter whose driver reports volts, with a range that the noise never reaches.
/// </summary>
internal sealed class Digitizer
{
    private const double HeadroomInDeviations = 8;
    private const double MinCountsPerDeviation = 8;
    private readonly Column[] columns;
    private readonly byte[] data;

    public Digitizer(RigSettings settings)
    {
        var digitizer = settings.Digitizer;
        int count = settings.Code.ChannelCount * settings.ColumnsPerChannel;
        double Offset(int column) => digitizer.Offset?[column] ?? 0;
        double Gain(int column) => digitizer.Gain?[column] ?? 1;
        double[] deviations =
            [.. Enumerable.Range(0, count).Select(column => Math.Abs(Gain(column)) * Deviation(settings, column))];
        Type = digitizer.Type ?? new[] { SampleType.I16, SampleType.U16 }.FirstOrDefault(Suits, SampleType.F32);
        Layout = digitizer.Layout;
        columns = [.. deviations.Select((deviation, column) => Column.For(Type, Offset(column), Gain(column), deviation))];
        data = new byte[settings.BlockTicks * columns.Length * sizeof(double)];

        bool Suits(SampleType type) => deviations.Index().All(column => Holds(type, Offset(column.Index), column.Item));
    }

    public SampleType Type { get; }

    public SampleLayout Layout { get; }

    /// <summary>The bytes of a block, from interleaved signals. They are valid until the next call.</summary>
    public Span<byte> Convert(ReadOnlySpan<float> signals) => Type switch
    {
        SampleType.I8 => Convert<sbyte>(signals),
        SampleType.I16 when Layout == SampleLayout.Interleaved && signals.Length % 4 == 0 => ConvertTickByTick(signals),
        SampleType.I16 => Convert<short>(signals),
        SampleType.U16 => Convert<ushort>(signals),
        SampleType.I32 => Convert<int>(signals),
        SampleType.F32 => Convert<float>(signals),
        _ => Convert<double>(signals),
    };

    /// <summary>As <see cref="Convert"/>, but as unclipped f64, so that NaN, infinity and huge values get through.</summary>
    public Span<byte> ConvertUnbounded(ReadOnlySpan<float> signals) => Convert<double>(signals, bounded: false);

    /// <summary>The standard deviation of a column's signal and noise.</summary>
    private static double Deviation(RigSettings settings, int column)
    {
        var measurement = settings.Model.Measurement;
        int channel = settings.Channels[column / settings.ColumnsPerChannel];
        return Math.Sqrt(1 + measurement.TauM[channel] / measurement.TickPeriod);
    }

    /// <summary>Whether an integer type resolves the noise, and has room for four standard deviations of it.</summary>
    private static bool Holds(SampleType type, double offset, double deviation) => deviation >= MinCountsPerDeviation
        && offset - 4 * deviation >= Rails(type).Low
        && offset + 4 * deviation <= Rails(type).High;

    private static (double Low, double High) Rails(SampleType type) => type switch
    {
        SampleType.I8 => (sbyte.MinValue, sbyte.MaxValue),
        SampleType.U16 => (ushort.MinValue, ushort.MaxValue),
        SampleType.I32 => (int.MinValue, int.MaxValue),
        _ => (short.MinValue, short.MaxValue),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<byte> Convert<T>(ReadOnlySpan<float> signals, bool bounded = true)
        where T : unmanaged, INumberBase<T>
    {
        var samples = MemoryMarshal.Cast<byte, T>(data.AsSpan())[..signals.Length];
        int count = columns.Length;
        int ticks = signals.Length / count;
        var (tickStride, columnStride) = Layout == SampleLayout.Planar ? (1, ticks) : (count, 1);
        for (int index = 0; index < count; index++)
        {
            Column column = columns[index];
            for (int from = index, to = index * columnStride; from < signals.Length; from += count, to += tickStride)
            {
                double counts = Math.Round(column.Zero + column.CountsPerSignal * signals[from]);
                counts = bounded ? double.ClampNative(counts, column.Low, column.High) : counts;
                samples[to] = T.CreateTruncating(column.Origin + column.Step * counts);
            }
        }

        return MemoryMarshal.AsBytes(samples);
    }

    // The usual case, with four samples at a time. The columns come round again after a few such fours.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<byte> ConvertTickByTick(ReadOnlySpan<float> signals)
    {
        var fours = MemoryMarshal.Cast<float, Vector128<float>>(signals);
        var samples = MemoryMarshal.Cast<byte, long>(data.AsSpan())[..fours.Length];
        int stride = columns.Length / Math.Min(4, columns.Length & -columns.Length);
        Vector256<double> low = Vector256.Create<double>(short.MinValue);
        Vector256<double> high = Vector256.Create<double>(short.MaxValue);
        for (int first = 0; first < stride; first++)
        {
            Column a = columns[4 * first % columns.Length];
            Column b = columns[((4 * first) + 1) % columns.Length];
            Column c = columns[((4 * first) + 2) % columns.Length];
            Column d = columns[((4 * first) + 3) % columns.Length];
            var zero = Vector256.Create(a.Zero, b.Zero, c.Zero, d.Zero);
            var gain = Vector256.Create(a.CountsPerSignal, b.CountsPerSignal, c.CountsPerSignal, d.CountsPerSignal);
            for (int index = first; index < fours.Length; index += stride)
            {
                var counts = Vector256.Round(zero + (gain * Vector256.WidenLower(fours[index].ToVector256Unsafe())));
                counts = Vector256.ClampNative(counts, low, high);
                var whole = Vector128.ConvertToInt32Native(Vector256.Narrow(counts, counts).GetLower());
                samples[index] = Vector128.Narrow(whole, whole).AsInt64().ToScalar();
            }
        }

        return MemoryMarshal.AsBytes(samples);
    }

    /// <summary>counts = Zero + CountsPerSignal · signal, kept within Low and High; sample = Origin + Step · counts.</summary>
    private readonly record struct Column(
        double Zero, double CountsPerSignal, double Low, double High, double Origin, double Step)
    {
        public static Column For(SampleType type, double offset, double gain, double deviation)
        {
            var (low, high) = Rails(type);
            double step = HeadroomInDeviations * deviation / high;
            return type is SampleType.F32 or SampleType.F64
                ? new Column(0, gain / step, low, high, offset, step)
                : new Column(offset, gain, low, high, 0, 1);
        }
    }
}
