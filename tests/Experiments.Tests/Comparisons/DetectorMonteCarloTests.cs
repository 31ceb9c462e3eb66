using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Experiments.Comparisons;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Tests;

/// <summary>Both detectors' measured false alarms and delays against known and predicted ones, in units of τm.</summary>
public sealed class DetectorMonteCarloTests
{
    private static readonly DetectorSettings Bayes = new() { Kind = DetectorKind.Bayes };

    public static MatrixTheoryData<double, double> StatedRange => new([0.2, 0.5, 1], [0.01, 0.05, 0.2]);

    [Theory]
    [InlineData(0.2, 0.2, 1e-4)]
    [InlineData(1, 0.2, 1e-4)]
    [InlineData(0.5, 0.05, 1e-3)]
    public void The_Bayesian_detector_gives_its_predicted_false_alarms_and_delays(double efficiency, double tick, double rate) =>
        AssertAsPredicted(Plan(efficiency, tick, rate), shots: 720);

    [Theory(Explicit = true)]
    [MemberData(nameof(StatedRange))]
    public void The_Bayesian_predictions_hold_at_the_default_rate_over_the_stated_range(double efficiency, double tick) =>
        AssertAsPredicted(Plan(efficiency, tick, 2e-5) with { Alarms = tick < 0.05 ? 150 : 400 }, shots: 1440);

    [Fact]
    public void Unequal_channels_and_priors_keep_the_false_alarm_rate()
    {
        var plan = Plan(0.5, 0.1, 5e-4);
        var equal = plan.MonteCarlo.Model.Measurement;
        var measurement = equal with { TauM = new(0.6, 1.2, 1, 1.5), Efficiency = new(0.3, 0.9, 0.5, 0.4) };
        var monitor = plan.Monitor(Bayes with { ErrorRates = [new(0, 0, 1e-3), new(2e-4, 2e-4, 0), default, default] }) with
        {
            Measurement = new() { TauM = new(0.6, 1.2, 1, 1.5), Efficiency = new(0.3, 0.9, 0.5, 0.4) },
        };
        AssertDelivers(plan, plan.MonteCarlo with { Model = new(measurement, new()) }, monitor);
    }

    [Fact]
    public void Signals_a_quarter_too_large_add_no_false_alarms()
    {
        var plan = Plan(0.5, 0.1, 2e-4);
        AssertDelivers(plan, plan.MonteCarlo, plan.Monitor(Bayes) with { Input = new() { SamplePeriod = 0.1, Gain = 0.8 } });
    }

    [Fact]
    public void The_correlator_gives_the_figures_of_an_independent_simulation()
    {
        // From an independent Monte Carlo at efficiency 1 and Tc = 15: 8.14e-4 false alarms, and 10.7 for X and Z errors.
        var plan = Plan(1, 0.1, 8.14e-4);
        var monitor = plan.Monitor(new() { Integration = 15 });
        AssertNear(8.14e-4, plan.MonteCarlo.FalseAlarms([(monitor, 5e5)])[0]);
        AssertNear(10.7, plan.MonteCarlo.Delays([monitor], [new(Syndrome.X, 1), new(Syndrome.Z, 3)], 720)[0]);

        // The paper takes the response time for the time in which a second error goes unseen.
        AssertNear(10.7, plan.MonteCarlo.BlindTimes([monitor], [(new(Syndrome.X, 1), new(Syndrome.X, 3))], 1440)[0]);
    }

    [Fact]
    public void The_Bayesian_detector_sees_relaxation_sooner_than_the_correlator()
    {
        var plan = Plan(0.5, 0.1, 2e-5);
        var monteCarlo = plan.MonteCarlo with { Model = plan.MonteCarlo.Model with { Noise = new() { Relaxation = 2e-3 } } };
        var results = monteCarlo.UnderNoise([plan.Monitor(new()), plan.Monitor(Bayes)], shots: 240);
        Assert.InRange(results[0].Delay.Value / results[1].Delay.Value, 1.3, 2);
        Assert.All(results, result => Assert.InRange(result.FalseAlarms.Low, 0, plan.Rate));
    }

    private static ComparisonPlan Plan(double efficiency, double tick, double rate) =>
        new(efficiency, tick, rate, Alarms: 200, Seed: 1, TestContext.Current.CancellationToken);

    private static void AssertNear(double expected, Estimate measured) =>
        Assert.Equal(expected, measured.Value, 2 * (measured.High - measured.Value));

    private static void AssertDelivers(ComparisonPlan plan, DetectorMonteCarlo monteCarlo, MonitorSettings monitor)
    {
        var ratio = monteCarlo.FalseAlarms([(monitor, plan.Alarms / plan.Rate)])[0].Times(1 / plan.Rate);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"False alarms over those asked for: {ratio.Value:F2} ± {ratio.High - ratio.Value:F2}");
        Assert.InRange(ratio.Value, 1 / 1.5, 1.5);
    }

    private static void AssertAsPredicted(ComparisonPlan plan, int shots)
    {
        var monitor = plan.Monitor(Bayes);
        AssertDelivers(plan, plan.MonteCarlo, monitor);
        var predicted = DetectorSummary.Of(monitor.Measurement, monitor.Detector, plan.Tick);
        foreach (var (kind, time) in new[] { (Syndrome.Z, predicted.ResponseTime), (Syndrome.Y, predicted.ResponseTimeY) })
        {
            var delay = plan.MonteCarlo.Delays([monitor], [new(kind, 2)], shots)[0];
            TestContext.Current.TestOutputHelper?.WriteLine($"Delay of {kind} over that predicted: {delay.Value / time:F2}");
            Assert.Equal(1, delay.Value / time, 0.12);
        }
    }
}
