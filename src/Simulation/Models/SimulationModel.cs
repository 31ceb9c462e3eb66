namespace SyndromeMonitor.Simulation;

/// <summary>Everything that an engine simulates.</summary>
internal sealed record SimulationModel(MeasurementModel Measurement, NoiseModel Noise)
{
    /// <exception cref="ArgumentException">The model is impossible. The message is fit for users.</exception>
    public IShotEngine CreateEngine(ulong seed) => new GaugeEngine(Measurement, Noise, seed);
}
