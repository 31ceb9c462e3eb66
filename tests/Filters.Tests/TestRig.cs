using System.Runtime.InteropServices;

namespace SyndromeMonitor.Filters.Tests;

/// <summary>Makes signals, as [channel][tick], and the bytes that a rig would send for them.</summary>
internal static class TestRig
{
    /// <summary>With the default tick, this gives the noise a variance of 10.</summary>
    public const double TauM = 1e-6;

    public static Code Named(string name) => Code.All.Single(code => code.Name == name);

    /// <summary>Channels in a shuffled order, each with an offset and a gain of its own, and with I/Q an angle.</summary>
    public static InputSettings Wiring(string codeName, bool iq = false)
    {
        var code = Named(codeName);
        int count = code.ChannelCount;
        return new InputSettings
        {
            Code = code,
            ChannelNames = [.. Enumerable.Range(0, count).Select(column => code.Channels[((7 * column) + 1) % count])],
            Offset = PerChannel.From(channel => (13 * channel) - 40, count),
            Gain = PerChannel.From(channel => (channel % 3 == 1 ? -1 : 1) * (200 + (5 * channel)), count),
            IqAngle = iq ? PerChannel.From(channel => 0.5 + (0.05 * channel), count) : default(PerChannel?),
            OffsetQ = iq ? PerChannel.From(channel => 25 - channel, count) : default(PerChannel?),
        };
    }

    /// <summary>Levels of +1 and −1 by turns. Whatever its colour, the noise of a long mean is that of τm.</summary>
    /// <param name="colour">The noise's autocorrelation at one tick.</param>
    public static double[][] Healthy(Code code, int ticks, int seed = 1, double colour = 0, double tauMInTicks = 10)
    {
        var random = new Random(seed);
        double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        double[] Row(int channel)
        {
            double[] row = new double[ticks];
            double noise = 0;
            for (int n = 0; n < ticks; n++)
            {
                noise = (colour * noise) + ((1 - colour) * Math.Sqrt(tauMInTicks) * Gaussian());
                row[n] = Level(channel) + noise;
            }

            return row;
        }

        return [.. Enumerable.Range(0, code.ChannelCount).Select(Row)];
    }

    public static double Level(int channel) => channel % 2 == 0 ? 1 : -1;

    /// <summary>The raw values as [column][tick].</summary>
    public static double[][] Columns(InputSettings input, double[][] signals)
    {
        var columns = new List<double[]>();
        foreach (int channel in input.ChannelNames!.Select(input.Code.IndexOf))
        {
            double[] Column(double weight, double offset) =>
                Array.ConvertAll(signals[channel], signal => offset + (weight * input.Gain[channel] * signal));
            columns.Add(Column(Math.Cos(input.IqAngle?[channel] ?? 0), input.Offset[channel]));
            if (input.IqAngle is { } angle)
            {
                columns.Add(Column(Math.Sin(angle[channel]), input.OffsetQ!.Value[channel]));
            }
        }

        return [.. columns];
    }

    public static RawSamples Block(double[][] columns, SampleType type = SampleType.F32, bool planar = false)
    {
        int ticks = columns[0].Length;
        double[] values = new double[columns.Length * ticks];
        for (int index = 0; index < values.Length; index++)
        {
            var (slow, fast) = Math.DivRem(index, planar ? ticks : columns.Length);
            values[index] = planar ? columns[slow][fast] : columns[fast][slow];
        }

        return new RawSamples(Pack(values, type), type, planar, ticks);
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
