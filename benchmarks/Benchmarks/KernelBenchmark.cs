using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Benchmarks;

/// <summary>Time per tick of the whole decoder at its default settings, health checks included, on blocks in the cache.</summary>
public class KernelBenchmark : IDecoderSink
{
    private const int Ticks = 4096, Gain = 1024;
    private readonly float[] planar = new float[4 * Ticks];
    private readonly short[] interleaved = new short[4 * Ticks];
    private ShotDecoder? decoder;

    [Params(VectorWidth.Bits512, VectorWidth.Bits256, VectorWidth.Bits128, VectorWidth.Scalar)]
    public VectorWidth Width { get; set; }

    [GlobalSetup]
    public void SetUpCorrelator() => SetUp(DetectorKind.Correlator);

    [GlobalSetup(Target = nameof(BayesI16))]
    public void SetUpBayes() => SetUp(DetectorKind.Bayes);

    [Benchmark(OperationsPerInvoke = Ticks)]
    public void PlanarF32() => Feed(MemoryMarshal.AsBytes<float>(planar), SampleType.F32, SampleLayout.Planar);

    [Benchmark(OperationsPerInvoke = Ticks)]
    public void InterleavedI16() => Feed(MemoryMarshal.AsBytes<short>(interleaved), SampleType.I16, SampleLayout.Interleaved);

    [Benchmark(OperationsPerInvoke = Ticks)]
    public void BayesI16() => InterleavedI16();

    // After a verdict the decoder would skip its blocks, and the figure would be false.
    void IDecoderSink.Send(in Command command) => throw new InvalidOperationException($"The endless shot got {command}.");

    void IDecoderSink.Note(in Notice notice) => throw new InvalidOperationException($"The endless shot got {notice}.");

    private void SetUp(DetectorKind kind)
    {
        var engine = new SimulationModel(new MeasurementModel(), new NoiseModel()).CreateEngine(seed: 1);
        float[] record = new float[4 * Ticks];
        engine.Begin(0);
        engine.Fill(record);
        for (int i = 0; i < record.Length; i++)
        {
            planar[(i % 4 * Ticks) + (i / 4)] = interleaved[i] = (short)Math.Round(record[i] * Gain);
        }

        decoder = new ShotDecoder(
            new MonitorSettings { Input = new() { Gain = Gain }, Detector = new() { Kind = kind, VectorWidth = Width } }, this);
    }

    private void Feed(ReadOnlySpan<byte> data, SampleType type, SampleLayout layout) =>
        decoder!.Accept(new Block { First = decoder.NextTick, Type = type, Layout = layout, Data = data });
}
