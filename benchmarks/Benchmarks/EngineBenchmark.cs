using BenchmarkDotNet.Attributes;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Benchmarks;

/// <summary>Time per step of the simulation engines on one core, with the model and step that engines.py gives QuTiP.</summary>
public class EngineBenchmark
{
    private const int Ticks = 512;
    private static readonly SimulationModel Model =
        new(new MeasurementModel { TickPeriod = 0.005, TauM = 1, Efficiency = 0.5 }, new NoiseModel());

    private readonly float[] samples = new float[4 * Ticks];
    private readonly IShotEngine full = (Model with { Engine = EngineKind.Full }).CreateEngine(seed: 1);
    private readonly IShotEngine stream = Model.CreateEngine(seed: 1);
    private readonly GaugeBatch batch = new(Model, seed: 1, Ticks);

    [Benchmark(OperationsPerInvoke = Ticks)]
    public void Full() => full.Fill(samples);

    [Benchmark(OperationsPerInvoke = Ticks)]
    public void GaugeStream() => stream.Fill(samples);

    [Benchmark(OperationsPerInvoke = Ticks * GaugeBatch.Lanes)]
    public void GaugeLanes() => batch.Advance(Ticks);
}
