using System.Buffers;
using System.Runtime.InteropServices;
using CsCheck;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

public class InvarianceTests
{
    private const int Gain = 8;
    private static readonly string[] Errors = ["X1", "Y2", "Z3"];

    [Fact]
    public void Width_dtype_layout_and_cutting_change_no_command()
    {
        var plans = Gen.Select(
            Gen.Enum<CorrelatorKernel>(), Gen.Enum<CorrelatorForm>(), Gen.Enum<SyndromePolicy>(), Gen.Int[1, 3],
            (kernel, form, policy, decimate) => Bench.Planned with
            {
                Input = new() { Gain = Gain, Decimate = decimate },
                Detector = new() { Kernel = kernel, Form = form, Integration = 35e-6 },
                Shot = Bench.Planned.Shot with { OnSyndrome = policy },
            });
        var forms = Gen.Select(
            Gen.Enum<VectorWidth>(), Gen.Enum<SampleType>(), Gen.Enum<SampleLayout>(), Gen.Int[0, 400].Array[3, 9]);
        var random = new PCG(1, 42);
        for (ulong seed = 0; seed < 100; seed++)
        {
            var plan = plans.Generate(random, null, out _);
            float[] record = Counts(seed % 4 == 3 ? Bench.Record(seed) : Bench.Record(seed, (Errors[seed % 4], (int)seed * 17)));
            var expected = Run(plan, record, VectorWidth.Scalar, SampleType.F64, SampleLayout.Interleaved, [2000]);
            Assert.Single(expected, command => command.IsVerdict);
            for (int round = 0; round < 6; round++)
            {
                var (width, type, layout, cuts) = forms.Generate(random, null, out _);
                Assert.Equal(expected, Run(plan, record, width, type, layout, [.. cuts, 1]));
            }
        }
    }

    [Fact]
    public void Decimating_repeated_ticks_gives_the_same_verdict_counted_in_the_rigs_ticks()
    {
        float[] record = Bench.Record(seed: 2, ("X1", 400));
        float[] fast = [.. record.Chunk(4).SelectMany(tick => Enumerable.Repeat(tick, 5).SelectMany(copy => copy))];
        var settings = Bench.Planned with { Input = new() { SamplePeriod = 20e-9, Decimate = 5 } };

        var verdict = Assert.Single(Run(settings, fast, VectorWidth.Auto, SampleType.F32, SampleLayout.Planar, [333]));

        Assert.Equal((5 * new Bench().Feed(record).Verdict.Tick) + 4, verdict.Tick);
    }

    [Theory]
    [InlineData(CorrelatorKernel.Exponential, SyndromePolicy.Terminate, SampleType.I16, 1)]
    [InlineData(CorrelatorKernel.Rectangular, SyndromePolicy.Track, SampleType.F32, 2)]
    public void Nothing_is_allocated_from_block_bytes_to_command_bytes(
        CorrelatorKernel kernel, SyndromePolicy policy, SampleType type, int decimate)
    {
        float[] dead = [.. Counts(Bench.Record(seed: 3)).Select((sample, i) => i % 4 == 0 ? 0 : sample)];
        float[][] shots =
            [Counts(Bench.Record(seed: 1)), Counts(Bench.Record(seed: 2, ("Y1", 300))), dead, Counts(Bench.Record(seed: 4))];
        List<byte[]> frames = [];
        for (int shot = 0; shot < shots.Length; shot++)
        {
            for (int first = 0; first < 2000; first += shot == 3 ? 200 : 100)
            {
                var output = new ArrayBufferWriter<byte>();
                var part = Bench.Part(shots[shot], first, first + 100, (ulong)shot);
                byte[] data = Pack(shots[shot][(4 * first)..][..400], type);
                BlockCodec.Write(part with { Type = type, Data = data, Sent = 1 }, output);
                frames.Add(output.WrittenSpan.ToArray());
            }
        }

        frames.Add([0xc1]);
        var settings = new MonitorSettings
        {
            Input = new() { Gain = Gain, Decimate = decimate },
            Detector = new() { Kernel = kernel },
            Shot = Bench.Planned.Shot with { OnSyndrome = policy },
        };
        var decoder = new ShotDecoder(settings, new EncodingSink());
        long allocated = 0;
        for (int round = 0; round < 50; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (byte[] frame in frames)
            {
                decoder.Accept(frame);
            }

            allocated += round == 0 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
        Assert.Equal((200, 50),
            (decoder.Counters.Decoded + decoder.Counters.Terminated, decoder.Counters.TerminatedFor(TerminateReason.Gap)));
    }

    // Whole numbers that every dtype holds exactly.
    private static float[] Counts(float[] record) =>
        [.. record.Select(sample => Math.Clamp(MathF.Round(sample * Gain), -128, 127))];

    private static List<Command> Run(
        MonitorSettings plan, float[] record, VectorWidth width, SampleType type, SampleLayout layout, int[] cuts)
    {
        var settings = plan with
        {
            Input = plan.Input with { Offset = type == SampleType.U16 ? 5000 : 0 },
            Detector = plan.Detector with { VectorWidth = width },
        };
        var bench = new Bench(settings);
        var marker = new PhaseSplitter(settings, bench.Decoder);
        for (int first = 0, index = 0; first < record.Length / 4; index++)
        {
            int ticks = Math.Min(cuts[index % cuts.Length], (record.Length / 4) - first);
            float[] part = record[(4 * first)..(4 * (first + ticks))];
            part = layout == SampleLayout.Planar ? [.. part.Select((_, i) => part[(i % ticks * 4) + (i / ticks)])] : part;
            var block = new Block { First = (ulong)first, Type = type, Layout = layout, Data = Pack(part, type) };
            first += ticks;
            marker.Accept(block with { Last = 4 * first == record.Length });
        }

        return bench.Commands;
    }

    private static byte[] Pack(float[] values, SampleType type) => type switch
    {
        SampleType.I8 => Bytes(values, value => (sbyte)value),
        SampleType.I16 => Bytes(values, value => (short)value),
        SampleType.U16 => Bytes(values, value => (ushort)(value + 5000)),
        SampleType.I32 => Bytes(values, value => (int)value),
        SampleType.F32 => Bytes(values, value => value),
        _ => Bytes(values, value => (double)value),
    };

    private static byte[] Bytes<T>(float[] values, Converter<float, T> convert)
        where T : unmanaged => MemoryMarshal.AsBytes(Array.ConvertAll(values, convert).AsSpan()).ToArray();

    private sealed class EncodingSink : IDecoderSink
    {
        private readonly ArrayBufferWriter<byte> output = new(256);

        public void Send(in Command command)
        {
            output.ResetWrittenCount();
            CommandCodec.Write(command, output);
        }

        public void Note(in Notice notice)
        {
        }
    }
}
