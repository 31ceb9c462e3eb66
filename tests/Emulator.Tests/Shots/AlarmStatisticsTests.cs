using SyndromeMonitor.Decoder;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator.Tests;

/// <summary>
/// The expected values, in units of τm, are from a separate Monte Carlo of the paper's equations with ticks of 0.1 τm, the
/// exponential kernel and Θ = 1. They hold to 10%, which is over three standard errors of the counts here.
/// The explicit rows take a minute, and run with <c>-explicit on</c>.
/// </summary>
public sealed class AlarmStatisticsTests
{
    private const double TauM = 1e-6;
    private const double TicksPerTauM = 10;

    [Theory]
    [InlineData(1, 10, 4.73e-3)]
    [InlineData(1, 15, 8.14e-4)]
    [InlineData(0.5, 15, 2.82e-3)]
    [InlineData(0.5, 20, 7.94e-4)]
    [InlineData(1, 20, 1.51e-4, Explicit = true)]
    [InlineData(1, 25, 2.91e-5, Explicit = true)]
    [InlineData(0.5, 25, 2.37e-4, Explicit = true)]
    [InlineData(0.5, 30, 6.94e-5, Explicit = true)]
    [InlineData(0.5, 35, 2.14e-5, Explicit = true)]
    public void False_alarms_come_at_the_known_rate(double efficiency, double integration, double expected)
    {
        var shots = Run(efficiency, integration, new NoiseModel(), 1200);
        double timeInTauM = shots.Sum(shot => shot.Verdict!.Value.Tick + 1.0) / TicksPerTauM;
        double rate = shots.Count(shot => shot.Judgement == Judgement.FalseAlarm) / timeInTauM;
        TestContext.Current.TestOutputHelper!.WriteLine($"{rate:E2} per τm");
        Assert.InRange(rate / expected, 0.9, 1.1);
    }

    [Theory]
    [InlineData(1, 10, 7.2, 5.0)]
    [InlineData(1, 15, 10.7, 7.7, Explicit = true)]
    [InlineData(1, 20, 14.1, 10.7, Explicit = true)]
    [InlineData(1, 25, 17.6, 13.5)]
    [InlineData(0.5, 15, 10.5, 7.4)]
    [InlineData(0.5, 20, 13.8, 9.9, Explicit = true)]
    [InlineData(0.5, 25, 17.1, 12.8, Explicit = true)]
    [InlineData(0.5, 30, 20.5, 16.1, Explicit = true)]
    [InlineData(0.5, 35, 23.9, 18.9)]
    public void Errors_are_caught_after_the_known_delay(double efficiency, double integration, double ofXOrZ, double ofY)
    {
        var tally = new ShotTally();
        foreach (string error in new[] { "X2", "Z3", "Y4", "Y1" })
        {
            Run(efficiency, integration, Bench.Injecting((error, 3 * integration * TauM)), 400).ForEach(tally.Add);
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{tally.ResponseTicks.Mean / TicksPerTauM:F1} and {tally.YResponseTicks.Mean / TicksPerTauM:F1} τm");
        Assert.InRange(tally.ResponseTicks.Mean / TicksPerTauM / ofXOrZ, 0.9, 1.1);
        Assert.InRange(tally.YResponseTicks.Mean / TicksPerTauM / ofY, 0.9, 1.1);
    }

    private static List<ShotResult> Run(double efficiency, double integration, NoiseModel noise, int shots)
    {
        var rig = new RigSettings { Model = new(new MeasurementModel { Efficiency = efficiency }, noise), Seed = 5 };
        var monitor = new MonitorSettings
        {
            Measurement = new() { Efficiency = efficiency },
            Detector = new() { Integration = integration * TauM },
        };
        return new Bench(rig, monitor).Run(shots);
    }
}
