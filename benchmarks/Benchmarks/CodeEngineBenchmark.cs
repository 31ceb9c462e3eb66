using BenchmarkDotNet.Attributes;
using SyndromeMonitor.Codes;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Benchmarks;

/// <summary>Time per tick of 0.1 τm of the correcting codes' engines on one core, in shots of 180 τm.</summary>
public class CodeEngineBenchmark
{
    private const int Ticks = 1800;
    private const int Shots = RandomLanes.Count;
    private readonly float[] samples = new float[Code.BaconShor9.ChannelCount * Ticks];
    private IShotEngine three = null!;
    private IShotEngine nine = null!;
    private IShotEngine nineAlone = null!;
    private ulong shot;

    [Params(1, 0.5)]
    public double Efficiency { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var model = new SimulationModel(new MeasurementModel { Efficiency = Efficiency }, NoiseModel.Depolarising(400));
        three = (model with { Code = Code.BitFlip3 }).CreateEngine(seed: 1);
        nine = (model with { Code = Code.BaconShor9 }).CreateEngine(seed: 1, Ticks);
        nineAlone = (model with { Code = Code.BaconShor9 }).CreateEngine(seed: 1);
    }

    [Benchmark(OperationsPerInvoke = Shots * Ticks)]
    public void Three() => Run(three, Code.BitFlip3);

    [Benchmark(OperationsPerInvoke = Shots * Ticks)]
    public void Nine() => Run(nine, Code.BaconShor9);

    /// <summary>As for shots whose length is not known ahead.</summary>
    [Benchmark(OperationsPerInvoke = Shots * Ticks)]
    public void NineAlone() => Run(nineAlone, Code.BaconShor9);

    private void Run(IShotEngine engine, Code code)
    {
        for (int count = 0; count < Shots; count++)
        {
            engine.Begin(shot++);
            engine.Fill(samples.AsSpan(0, code.ChannelCount * Ticks));
        }
    }
}
