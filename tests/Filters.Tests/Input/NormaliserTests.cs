using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters.Tests;

public class NormaliserTests
{
    private const int Ticks = 80;

    private static readonly InputSettings Shuffled = new()
    {
        Channels = [Channel.Z24, Channel.X12, Channel.Z13, Channel.X34],
        Offset = new(3, -5, 0, 40),
        Gain = new(20, -10, 7, 30),
    };

    [Fact]
    public void Every_type_layout_width_and_length_gives_the_same_signals_and_moments()
    {
        foreach (var type in Enum.GetValues<SampleType>())
        {
            var (low, high) = type switch { SampleType.I8 => (-128, 128), SampleType.U16 => (0, 65536), _ => (-32768, 32768) };
            var random = new Random((int)type);
            double[] interleaved = [.. Enumerable.Range(0, 4 * Ticks).Select(_ => (double)random.Next(low, high))];
            double[] planar = [.. Enumerable.Range(0, 4 * Ticks).Select(i => interleaved[(i % Ticks * 4) + (i / Ticks)])];
            foreach (var width in Enum.GetValues<VectorWidth>())
            {
                var normaliser = Normaliser.Create(Shuffled, width);
                for (int length = 1; length < 50; length++)
                {
                    Check(normaliser, new RawSamples(Pack(interleaved, type), type, planar: false, Ticks), interleaved, length);
                    Check(normaliser, new RawSamples(Pack(planar, type), type, planar: true, Ticks), interleaved, length);
                }
            }
        }
    }

    [Fact]
    public void A_small_signal_on_a_large_offset_survives()
    {
        var output = Signals.Allocate(4).Slice(0, Ticks);
        var moments = ChannelGroups.NoMoments();
        byte[] bytes = Pack([.. Enumerable.Repeat(2e9 + 3, 4 * Ticks)], SampleType.I32);
        var raw = new RawSamples(bytes, SampleType.I32, planar: false, Ticks);

        Normaliser.Create(new InputSettings { Offset = 2e9, Gain = 2 }, VectorWidth.Auto).Convert(raw, 0, output, ref moments);

        Assert.All(output[2].ToArray(), signal => Assert.Equal(1.5f, signal));
    }

    private static void Check(Normaliser normaliser, in RawSamples raw, double[] interleaved, int length)
    {
        int start = length % 7;
        var output = Signals.Allocate(4).Slice(length % 5, length);
        var moments = ChannelGroups.NoMoments();
        normaliser.Convert(raw, start, output, ref moments);

        Assert.Equal(length, moments[0].Count);
        for (int column = 0; column < 4; column++)
        {
            int channel = (int)Shuffled.Channels[column];
            var sent = Enumerable.Range(start, length).Select(n => interleaved[(4 * n) + column]);
            double[] expected = [.. sent.Select(sample => (sample - Shuffled.Offset[channel]) / Shuffled.Gain[channel])];
            Assert.Equal(expected, output[channel].ToArray().Select(signal => (double)signal), (e, a) => Math.Abs(e - a) < 2e-3);
            Assert.Equal(expected.Average(), moments[0].Mean[channel], 1e-2);
            Assert.Equal(1, moments[0].Squares[channel] / expected.Sum(signal => signal * signal), 1e-4);
            Assert.Equal(expected.Min(), moments[0].Low[channel], 2e-3);
            Assert.Equal(expected.Max(), moments[0].High[channel], 2e-3);
        }
    }

    private static byte[] Pack(double[] values, SampleType type) => type switch
    {
        SampleType.I8 => Bytes(values, value => (sbyte)value),
        SampleType.I16 => Bytes(values, value => (short)value),
        SampleType.U16 => Bytes(values, value => (ushort)value),
        SampleType.I32 => Bytes(values, value => (int)value),
        SampleType.F32 => Bytes(values, value => (float)value),
        _ => Bytes(values, value => value),
    };

    private static byte[] Bytes<T>(double[] values, Converter<double, T> convert)
        where T : unmanaged => MemoryMarshal.AsBytes(Array.ConvertAll(values, convert).AsSpan()).ToArray();
}
