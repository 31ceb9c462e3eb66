using BenchmarkDotNet.Attributes;
using SyndromeMonitor.Codes;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Benchmarks;

/// <summary>Time per step of the correcting codes' published detectors on one core, on error-free signals.</summary>
public class PublishedBenchmark
{
    private const int Steps = Signals.MaxChunk;
    private const int Chunks = 16;
    private readonly Action three = Search(Code.BitFlip3);
    private readonly Action nine = Search(Code.BaconShor9);

    [Benchmark(OperationsPerInvoke = Chunks * Steps)]
    public void ThreeQubits() => three();

    [Benchmark(OperationsPerInvoke = Chunks * Steps)]
    public void NineQubits() => nine();

    private static Action Search(Code code)
    {
        var model = new SimulationModel(new MeasurementModel { TickPeriod = 0.1, TauM = 1, Efficiency = 0.5 }, new NoiseModel());
        IShotEngine engine = (model with { Code = code }).CreateEngine(seed: 1);
        Signals[] chunks = [.. Enumerable.Range(0, Chunks).Select(_ => NextChunk(engine, code.ChannelCount))];
        ICorrector corrector = PublishedDesign.Choose(new(code, new() { TauM = 1, Efficiency = 0.5 }, new(), 0.1)).Create();
        return () =>
        {
            corrector.Reset();
            foreach (Signals chunk in chunks)
            {
                corrector.Load(chunk);
                while (corrector.TryFindAlarm(out _))
                {
                }
            }
        };
    }

    private static Signals NextChunk(IShotEngine engine, int channels)
    {
        float[] samples = new float[channels * Steps];
        engine.Fill(samples);
        Signals chunk = Signals.Allocate(channels).Slice(0, Steps);
        for (int index = 0; index < samples.Length; index++)
        {
            chunk[index % channels][index / channels] = samples[index];
        }

        return chunk;
    }
}
