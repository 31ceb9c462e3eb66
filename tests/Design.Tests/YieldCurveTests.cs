using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;
using static SyndromeMonitor.Design.Tests.TransmonRig;

namespace SyndromeMonitor.Design.Tests;

public class YieldCurveTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void The_recommended_rate_is_the_highest_that_ends_at_most_a_quarter_of_the_error_free_shots()
    {
        var monitor = Transmon(DetectorKind.Bayes, 32, storage: 32e-6);
        double Loss(double rate) => 1 - Yield(Sweep(FalseAlarmRates.Apply(monitor, rate), new NoiseModel(), shots: 2000)).Value;

        var curve = YieldCurve.Measure(monitor, Decay(50e-6), Bandwidth, Cancellation);

        Assert.InRange(Loss(curve.Recommended.FalseAlarmRate), 0, 0.25);
        Assert.InRange(Loss(3 * curve.Recommended.FalseAlarmRate), 0.25, 1);
        Assert.True(curve.Recommended.LogicalError.High < curve.Configured!.LogicalError.Low);
        Assert.Equal(curve.Configured, PointSimulation.Measure(monitor, Decay(50e-6), Bandwidth, Cancellation));
    }

    [Theory]
    [InlineData(3600, 12e-6, "hardly any is decoded")]
    [InlineData(32e-6, 10e-3, "shot.readout")]
    public void Shots_past_the_limits_are_refused_with_the_reason(double storage, double readout, string reason)
    {
        var monitor = new MonitorSettings { Shot = new ShotSettings { Storage = storage, Readout = readout } };

        var refusal = Assert.Throws<InputException>(() => YieldCurve.Measure(monitor, Decay(1), null, Cancellation));

        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
    }
}
