using System.Buffers;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Decoder.Tests;

public class CodeInvarianceTests
{
    private static readonly Pulse[] Pulses = [new(Syndrome.X, 1, 333), new(Syndrome.X, 2, 2799), new(Syndrome.X, 2, 2799)];

    public static TheoryData<string, DetectorKind, int> Cases => new()
    {
        { "three", DetectorKind.Bayes, 1 },
        { "three", DetectorKind.Correlator, 3 },
        { "nine ideal", DetectorKind.Bayes, 3 },
        { "nine ideal", DetectorKind.Correlator, 1 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheCommandsAndTheEvidenceDoNotDependOnWhereTheBlocksAreCut(string name, DetectorKind kind, int decimate)
    {
        var (settings, shots) = Make(name, kind, decimate);
        CodeBench Run(int blockTicks) =>
            shots.Aggregate(new CodeBench(settings) { BlockTicks = blockTicks }, (bench, shot) => bench.Feed(shot, Pulses));

        var whole = Run(10_000);

        Assert.NotEmpty(whole.Corrections);
        foreach (var cut in new[] { Run(1), Run(77) })
        {
            Assert.Equal(whole.Commands, cut.Commands);
            Assert.Equal(2 * shots.Length, cut.Decoder.Evidence.Weighed);
            Assert.Equal(whole.Decoder.Evidence[1].Sum, cut.Decoder.Evidence[1].Sum, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void NothingIsAllocatedOnceTheDecoderIsMade(string name, DetectorKind kind, int decimate)
    {
        var (settings, shots) = Make(name, kind, decimate);
        var bench = new CodeBench(settings);
        var decoder = new ShotDecoder(settings, new SilentSink());
        var rig = CodeRig.Named(name) with { StorageTicks = 2800 };
        var frames = new List<byte[]>();
        foreach (float[] record in shots.Concat(rig.Shots(seed: 2, "off").Take(4)))
        {
            int ticks = record.Length / settings.Input.Columns;
            frames.Add(Frame(bench.Part(record, 0, 2800) with { Applied = Pulses }));
            frames.Add(Frame(bench.Part(record, 2800, ticks) with { Phase = ShotPhase.Readout, Last = true }));
        }

        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (byte[] frame in frames)
            {
                decoder.Accept(frame);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
        Assert.True(decoder.Counters is { Decoded: > 0, Corrections: > 0 } && decoder.Evidence.Trips > 0);
    }

    private static (MonitorSettings Settings, float[][] Shots) Make(string name, DetectorKind kind, int decimate)
    {
        var rig = CodeRig.Named(name);
        TimedError[] flips = [new(new(Syndrome.X, 1), 33.3e-6), new(new(Syndrome.X, 3), 50e-6)];
        rig = rig with { StorageTicks = 2800, Noise = new() { Injected = flips } };
        var input = rig.Settings.Input with { Decimate = decimate };
        var settings = rig.Settings with { Detector = new() { Kind = kind }, Input = input };
        return (settings, [.. rig.Shots(seed: 1).Take(2)]);
    }

    private static byte[] Frame(in Block block)
    {
        var output = new ArrayBufferWriter<byte>();
        BlockCodec.Write(block, output);
        return output.WrittenSpan.ToArray();
    }

    private sealed class SilentSink : IDecoderSink
    {
        public void Send(in Command command)
        {
        }

        public void Note(in Notice notice)
        {
        }
    }
}
