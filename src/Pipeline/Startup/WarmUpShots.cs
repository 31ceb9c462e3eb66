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
        double tauM = WarmUpSignals.StepsPerTauM(user.Code) * decimate * tick;
        var delay = user.Input.Delay;
        return user with
        {
            Input = user.Input with
            {
                Decimate = decimate,
                Offset = 0,
                OffsetQ = null,
                Gain = WarmUpSignals.Gain,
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
                Storage = StorageBlocks(user.Code, decimate) * BlockTicks * tick,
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

    // A correcting code's shot outlasts a stretch of the evidence, which is 256 τm.
    private static int StorageBlocks(Code code, int decimate) => code.Corrects ? 9 * decimate : 4;

    private static IEnumerable<byte[]> Frames(
        InputSettings input, SampleType type, SampleLayout layout, Course course, Random random)
    {
        var code = input.Code;
        int storageBlocks = StorageBlocks(code, input.Decimate);
        int blocks = storageBlocks + (code.HasReadout ? 1 : 0);
        var error = new PauliError(code.Corrects ? code.Protects : Syndrome.Z, 1);
        var signals = new WarmUpSignals(input, random);
        for (int index = 0; index < blocks; index++)
        {
            bool pulses = course == Course.ErrorAndPulse && index == storageBlocks - 1;
            if (pulses || (course != Course.Clean && index == 1))
            {
                signals.Apply(error.Operator);
            }

            var phase = index == storageBlocks ? ShotPhase.Readout : ShotPhase.Storage;
            var frame = new ArrayBufferWriter<byte>();
            BlockCodec.Write(
                new Block
                {
                    First = (ulong)(index * BlockTicks),
                    Type = type,
                    Layout = layout,
                    Data = Encode(signals.Next(BlockTicks, layout, phase), type),
                    Phase = phase,
                    Last = index == blocks - 1,
                    Sent = ulong.MaxValue >> (14 * (index % 5)),
                    Applied = pulses ? [new Pulse(error.Kind, error.Qubit, (ulong)(index * BlockTicks) + 1)] : [],
                },
                frame);
            yield return frame.WrittenSpan.ToArray();
        }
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
