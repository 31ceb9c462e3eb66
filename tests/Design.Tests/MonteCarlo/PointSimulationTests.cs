using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Experiments.Sweeps;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;
using static SyndromeMonitor.Design.Tests.TransmonRig;

namespace SyndromeMonitor.Design.Tests;

public class PointSimulationTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    // The shots are shorter at the shortest T1, so that the plain count has logical errors to show.
    [Theory]
    [InlineData(20e-6, 16e-6, DetectorKind.Bayes)]
    [InlineData(50e-6, 32e-6, DetectorKind.Correlator)]
    [InlineData(100e-6, 32e-6, DetectorKind.Bayes)]
    public void With_frequent_errors_a_point_agrees_with_the_full_engine(double t1, double storage, DetectorKind kind) =>
        AssertAgreesWithSweep(Transmon(kind, 3000, storage), Decay(t1), shots: 8000);

    [Fact]
    public void A_storage_that_is_mostly_skipped_agrees_with_a_sweep_of_all_of_it()
    {
        var monitor = Transmon(DetectorKind.Bayes, 1000, storage: 300e-6);
        var noise = NoiseModel.Depolarising(1200);
        var shot = new TrialShot(monitor, noise, null);
        Assert.Equal(300e-6 - (10 * monitor.Predict().ResponseTime), shot.SkippedTime, shot.TickPeriod);

        AssertAgreesWithSweep(monitor, noise, shots: 8000);
    }

    // The paper's rates under dephasing: 2Γφ of errors and 2Γφ²·T_R of logical ones. The detector's noise spreads T_R.
    [Theory]
    [InlineData(10e-3, 1)]
    [InlineData(3600, 1e-4)]
    public void With_rare_errors_a_point_gives_the_papers_rates(double storage, double dephasing)
    {
        var monitor = new MonitorSettings
        {
            Detector = new DetectorSettings { FalseAlarmRate = 0.1 / storage },
            Shot = new ShotSettings { Storage = storage, Readout = 20e-6 },
        };

        var point = PointSimulation.Measure(monitor, new NoiseModel { Dephasing = dephasing }, null, Cancellation)!;

        AssertAgree(Exact(Math.Exp(-0.1 - (2 * dephasing * storage))), point.Yield);
        AssertAgree(Exact(2 * dephasing * dephasing * point.ResponseTime * storage), point.LogicalError);
        AssertAgree(Exact(2 * dephasing * (point.ResponseTime + 20e-6)), point.Flagged);
        Assert.InRange(point.LogicalError.High / point.LogicalError.Low, 1, 1.3);
    }

    [Fact]
    public void Wrong_readouts_lower_the_yield_and_are_not_taken_for_false_alarms()
    {
        var monitor = new MonitorSettings
        {
            Detector = new DetectorSettings { FalseAlarmRate = 0.01 },
            Shot = new ShotSettings { Storage = 0.1, Readout = 2e-6 },
        };
        double wrongSign = MathNet.Numerics.Distributions.Normal.CDF(0, 1, -Math.Sqrt(2));

        var point = PointSimulation.Measure(monitor, NoiseModel.Depolarising(1e-3), null, Cancellation)!;

        Assert.Equal(1 - Math.Exp(-0.01 * 0.1), point.FalseAlarmLoss.Value, 1e-5);
        AssertAgree(Exact(1 - (2 * wrongSign * (1 - wrongSign))), point.Yield);
    }

    private static void AssertAgreesWithSweep(MonitorSettings monitor, NoiseModel noise, long shots)
    {
        var counts = Sweep(monitor, noise, shots);

        var point = PointSimulation.Measure(monitor, noise, Bandwidth, Cancellation)!;

        AssertAgree(Yield(counts), point.Yield);
        AssertAgree(Estimate.Binomial(counts[Counter.Flagged], counts.Kept), point.Flagged);
        AssertAgree(Estimate.Binomial(counts.LogicalErrors, counts.Kept - counts[Counter.Flagged]), point.LogicalError);
    }

    private static Estimate Exact(double value) => new(value, value, value);

    // Within three standard errors of the difference.
    private static void AssertAgree(Estimate expected, Estimate actual)
    {
        static double Error(Estimate estimate) => (estimate.High - estimate.Low) / (2 * Estimate.Z);
        Assert.Equal(expected.Value, actual.Value, 3 * double.Hypot(Error(expected), Error(actual)));
    }
}
