using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Startup;

/// <summary>
/// Made-up shots for the warm-up, and settings of the user's kind under which they are short and their errors caught.
/// </summary>
internal static class WarmUpShots
{
    // Blocks, filter chunks and health windows are all of different lengths, so that every way of cutting them is met.
    private const int BlockTicks = 300;
    private const int StorageBlocks = 4;
    private const int StepsPerTauM = 18;
    private const double Gain = 6;
    private const double Level = 0.9;

    public static MonitorSettings Settings(MonitorSettings user)
    {
        int decimate = Math.Min(user.Input.Decimate, 2);
        double tick = user.Input.SamplePeriod;
        double tauM = StepsPerTauM * decimate * tick;
        return user with
        {
            Input = user.Input with
            {
                Decimate = decimate,
                Offset = 0,
                OffsetQ = null,
                Gain = Gain,
                Blank = Math.Min(user.Input.Blank, 4 * tick),
                Delay = PerChannel.From(channel => user.Input.Delay[channel] > user.Input.Delay.Min ? tick : 0),
            },
            Measurement = user.Measurement with { TauM = tauM, Efficiency = 1 },
            Detector = user.Detector with
            {
                FalseAlarmRate = 1e-4 / tauM,
                Integration = null,
                TauC = null,
                Mean = null,
                NoisePower = null,
            },
            Shot = user.Shot with { Storage = StorageBlocks * BlockTicks * tick, Readout = BlockTicks * tick },
        };
    }

    /// <summary>The frames of a shot in each dtype and both layouts, with and without an error.</summary>
    public static byte[][][] Make(InputSettings input)
    {
        var random = new Random(1);
        return
        [
            .. from type in Enum.GetValues<SampleType>()
               from layout in Enum.GetValues<SampleLayout>()
               from level in (double[])[Level, -Level]
               select Enumerable.Range(0, StorageBlocks + 1)
                   .Select(block => Frame(block, type, layout, Samples(input, layout, level, random))).ToArray(),
        ];
    }

    private static double[] Samples(InputSettings input, SampleLayout layout, double firstChannelLevel, Random random)
    {
        double noiseRange = Math.Sqrt(12 * StepsPerTauM * input.Decimate);
        double[] samples = new double[BlockTicks * input.Columns];
        for (int i = 0; i < samples.Length; i++)
        {
            int column = layout == SampleLayout.Planar ? i / BlockTicks : i % input.Columns;
            samples[i] = Gain * ((column < input.Columns / 4 ? firstChannelLevel : Level)
                + (noiseRange * (random.NextDouble() - 0.5)));
        }

        return samples;
    }

    private static byte[] Frame(int index, SampleType type, SampleLayout layout, double[] samples)
    {
        var frame = new ArrayBufferWriter<byte>();
        BlockCodec.Write(
            new Block
            {
                First = (ulong)(index * BlockTicks),
                Type = type,
                Layout = layout,
                Data = Encode(samples, type),
                Phase = index == StorageBlocks ? ShotPhase.Readout : ShotPhase.Storage,
                Last = index == StorageBlocks,
                Sent = ulong.MaxValue >> (14 * index),
            },
            frame);
        return frame.WrittenSpan.ToArray();
    }

    private static byte[] Encode(double[] samples, SampleType type) => type switch
    {
        SampleType.I8 => Encode<sbyte>(samples),
        SampleType.I16 => Encode<short>(samples),
        SampleType.U16 => Encode<ushort>(samples),
        SampleType.I32 => Encode<int>(samples),
        SampleType.F32 => Encode<float>(samples),
        _ => Encode<double>(samples),
    };

    private static byte[] Encode<T>(double[] samples)
        where T : unmanaged, INumberBase<T> => MemoryMarshal.AsBytes<T>(Array.ConvertAll(samples, T.CreateSaturating)).ToArray();
}
