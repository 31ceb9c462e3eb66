using SyndromeMonitor.Filters;
using SyndromeMonitor.Fits;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>Times are in units of τm. Rarer alarms take minutes to count, and are left to benchmarks/Fits.</summary>
public class FalseAlarmTests
{
    private const int Alarms = 600;

    // Four standard errors of the count, and what the law itself may be off by.
    private static readonly double Tolerance = (4 / Math.Sqrt(Alarms)) + 0.1;

    [Theory]
    [InlineData(0.2, 1e-3)]
    [InlineData(0.5, 1e-4)]
    [InlineData(1, 1e-3)]
    public void The_rate_asked_for_is_delivered(double efficiency, double rate)
    {
        var detectors =
            from kernel in Enum.GetValues<CorrelatorKernel>()
            from theta in new[] { 0.7, 1, 1.5 }
            select new DetectorSettings { Kernel = kernel, Theta = theta, FalseAlarmRate = rate };

        var delivered = new SimulatedRig(efficiency, Step: 0.1).FalseAlarmRates(detectors, Alarms / rate, seed: 11);

        Assert.All(delivered, measured => Assert.Equal(0, Math.Log(measured.Value / rate), Tolerance));
    }
}
