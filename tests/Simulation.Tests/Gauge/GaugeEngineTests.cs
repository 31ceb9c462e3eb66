namespace SyndromeMonitor.Simulation.Tests;

public sealed class GaugeEngineTests : ShotEngineTests
{
    private protected override int LongRecordTicks => 2_000_000;

    private protected override IShotEngine Create(MeasurementModel measurement, NoiseModel noise, ulong seed) =>
        new GaugeEngine(measurement, noise, seed);
}
