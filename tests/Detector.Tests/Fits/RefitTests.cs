using SyndromeMonitor.Fits;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>Small, seeded runs of benchmarks/Fits against the constants in the source. Times are in units of τm.</summary>
public class RefitTests
{
    private const double StandardErrors = 3.5;

    [Fact]
    public void A_refit_of_the_correlators_false_alarms_agrees_with_the_source()
    {
        var grid =
            from rig in SimulatedRig.Grid(efficiencies: [0.2, 1], steps: [0.05, 0.25])
            from theta in new[] { 0.6, 1, 1.6 }
            select new CorrelatorFalseAlarms.Setting(rig, theta, Rate: 1e-3);

        Assert.All(CorrelatorFalseAlarms.Simulate(new Sampling(Statistics: 0.5), grid), problem =>
            Assert.All(LeastSquares.Fit(problem)!, (fitted, index) =>
                Assert.Equal(problem.InSource[index], fitted.Value, StandardErrors * fitted.Error)));
    }

    [Theory]
    [InlineData(0.2, 0.2)]
    [InlineData(1, 0.1)]
    public void The_Bayesian_false_alarms_agree_with_their_law(double efficiency, double step)
    {
        var point = BayesFalseAlarms.Simulate(new SimulatedRig(efficiency, step), rate: 3e-4, alarms: 300, seed: 1);

        var source = TailFit.Default;
        Assert.Equal(0, point.Residual([source.Overshoot, source.Shortfall, source.ShortfallPower]), StandardErrors);
    }

    [Theory]
    [InlineData(0.2, Syndrome.X)]
    [InlineData(0.5, Syndrome.Y)]
    [InlineData(1, Syndrome.Z)]
    public void The_Bayesian_response_time_is_within_the_documented_11_percent(double efficiency, Syndrome error)
    {
        var point = BayesResponse.Simulate(new SimulatedRig(efficiency, Step: 0.05), threshold: 1e5, error, shots: 2000, seed: 1);

        var source = ResponseFit.Default;
        Assert.Equal(0, point.Deviation([source.Baseline, source.Gain, source.StepLoss, source.StepLossPerEta]), 0.11);
    }
}
