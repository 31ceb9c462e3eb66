namespace SyndromeMonitor.Simulation;

/// <summary>Makes the engine for a model.</summary>
internal static class ShotEngine
{
    /// <exception cref="ArgumentException">The model is impossible. The message is fit for users.</exception>
    public static IShotEngine Create(MeasurementModel measurement, NoiseModel noise, ulong seed) =>
        new SimulationModel(measurement, noise).CreateEngine(seed);
}
