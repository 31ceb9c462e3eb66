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
    private const int StepsPerTauM = 18;
    private const double Gain = 6;
    private const double Level = 0.9;

    private enum Course
    {
        Clean,
        Error,
        ErrorAndPulse,
    }

    public static MonitorSettings Settings(MonitorSettings user)
    {
        int decimate = Math.Min(user.Input.Decimate, 2);
        double tick = user.Input.SamplePeriod;
        double tauM = StepsPerTauM * decimate * tick;
        var delay = user.Input.Delay;
        return user with
        {
            Input = user.Input with
            {
                Decimate = decimate,
                Offset = 0,
                OffsetQ = null,
                Gain = Gain,
                Blank = Math.Min(user.Input.Blank, 4 * tick),
                Delay = PerChannel.From(channel => delay[channel] > delay.Min ? tick : 0, user.Code.ChannelCount),
            },
            Measurement = user.Measurement with { TauM = tauM, Efficiency = 1 },
            Detector = user.Detector with
            {
                FalseAlarmRate = 1e-4 / tauM,
                Integration = null,
                TauC = null,
                Mean = null,
                NoisePower = null,
                PulseSettling = null,
            },
            Shot = user.Shot with
            {
                Storage = StorageBlocks(user.Code) * BlockTicks * tick,
                Readout = user.Code.HasReadout ? BlockTicks * tick : null,
                Initial = null,
            },
        };
    }

    /// <summary>The frames of a shot in each dtype and both layouts, for each course that a shot of this code can take.</summary>
    public static byte[][][] Make(InputSettings input)
    {
        var random = new Random(1);
        Course[] courses = input.Code.Corrects ? Enum.GetValues<Course>() : [Course.Clean, Course.Error];
        return
        [
            .. from type in Enum.GetValues<SampleType>()
               from layout in Enum.GetValues<SampleLayout>()
               from course in courses
               select Frames(input, type, layout, course, random).ToArray(),
        ];
    }

    // Naming an error takes longer than detecting it, and a pulse must come after that.
    private static int StorageBlocks(Code code) => code.Corrects ? 4 * code.GridColumns : 4;

    private static IEnumerable<byte[]> Frames(
        InputSettings input, SampleType type, SampleLayout layout, Course course, Random random)
    {
        var code = input.Code;
        int storageBlocks = StorageBlocks(code);
        int blocks = storageBlocks + (code.HasReadout ? 1 : 0);
        var error = new PauliError(code.Corrects ? code.Protects : Syndrome.Z, 1);
        var flipped = course == Course.Clean ? default : code.Flipped(error.Operator);
        for (int index = 0; index < blocks; index++)
        {
            bool pulses = course == Course.ErrorAndPulse && index == storageBlocks - 1;
            flipped = pulses ? default : flipped;
            var frame = new ArrayBufferWriter<byte>();
            BlockCodec.Write(
                new Block
                {
                    First = (ulong)(index * BlockTicks),
                    Type = type,
                    Layout = layout,
                    Data = Encode(Samples(input, layout, flipped, random), type),
                    Phase = index == storageBlocks ? ShotPhase.Readout : ShotPhase.Storage,
                    Last = index == blocks - 1,
                    Sent = ulong.MaxValue >> (14 * (index % 5)),
                    Applied = pulses ? [new Pulse(error.Kind, error.Qubit, (ulong)(index * BlockTicks) + 1)] : [],
                },
                frame);
            yield return frame.WrittenSpan.ToArray();
        }
    }

    private static double[] Samples(InputSettings input, SampleLayout layout, ChannelSet flipped, Random random)
    {
        double noiseRange = Math.Sqrt(12 * StepsPerTauM * input.Decimate);
        int[] order = input.Order;
        double[] samples = new double[BlockTicks * input.Columns];
        for (int i = 0; i < samples.Length; i++)
        {
            int column = layout == SampleLayout.Planar ? i / BlockTicks : i % input.Columns;
            double level = flipped.Contains(order[column * order.Length / input.Columns]) ? -Level : Level;
            samples[i] = Gain * (level + (noiseRange * (random.NextDouble() - 0.5)));
        }

        return samples;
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
