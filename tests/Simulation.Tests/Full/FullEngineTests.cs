namespace SyndromeMonitor.Simulation.Tests;

public sealed class FullEngineTests : ShotEngineTests
{
    private protected override int LongRecordTicks => 500_000;

    private protected override IShotEngine Create(MeasurementModel measurement, NoiseModel noise, ulong seed) =>
        new FullEngine(measurement, noise, seed);
}
