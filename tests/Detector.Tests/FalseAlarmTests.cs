using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Detector.Tests;

public class FalseAlarmTests
{
    /// <summary>The rarer rates take minutes, and are in docs/figures.md. Times are in units of τm.</summary>
    [Theory]
    [InlineData(0.2, 1e-3)]
    [InlineData(0.5, 1e-4)]
    [InlineData(1, 1e-3)]
    public void The_rate_asked_for_is_delivered_within_a_factor_of_one_and_a_half(double efficiency, double rate)
    {
        const int Ticks = 1 << 14;
        var measurement = new MeasurementSettings { TauM = 1, Efficiency = efficiency };
        var cases = (
            from kernel in Enum.GetValues<CorrelatorKernel>()
            from theta in new[] { 0.7, 1, 1.5 }
            let settings = new DetectorSettings { Kernel = kernel, Theta = theta, FalseAlarmRate = rate }
            select (Settings: settings, Watch: new SignalProcessor(
                new() { SamplePeriod = 0.1 }, measurement, settings, new() { Enabled = false }, EvidencePlan.None)))
            .ToArray();
        var engine =
            new SimulationModel(new MeasurementModel { TickPeriod = 0.1, TauM = 1, Efficiency = efficiency }, new NoiseModel())
            .CreateEngine(seed: 11);
        float[] record = new float[4 * Ticks];
        int[] alarms = new int[cases.Length];
        int blocks = (int)(300 / rate / (0.1 * Ticks));
        engine.Begin(0);
        Array.ForEach(cases, item => item.Watch.BeginShot());

        for (int block = 0; block < blocks; block++)
        {
            engine.Fill(record);
            var raw = new RawSamples(MemoryMarshal.AsBytes<float>(record), SampleType.F32, planar: false, Ticks);
            for (int i = 0; i < cases.Length; i++)
            {
                for (int position = 0; cases[i].Watch.TryFind(raw, ref position, Ticks); alarms[i]++)
                {
                    cases[i].Watch.BeginShot();
                }
            }
        }

        Assert.All(cases, (_, i) => Assert.InRange(alarms[i] / (blocks * 0.1 * Ticks) / rate, 1 / 1.5, 1.5));
    }
}
