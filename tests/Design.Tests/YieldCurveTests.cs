using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Experiments.Sweeps;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design.Tests;

public class YieldCurveTests
{
    private const double Bandwidth = 5e6;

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
        Assert.True(new TrialShot(monitor, noise, null).SkippedTime > 200e-6);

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

        var point = YieldCurve.MeasurePoint(monitor, new NoiseModel { Dephasing = dephasing }, null, Cancellation)!;

        AssertAgree(Exact(Math.Exp(-0.1 - (2 * dephasing * storage))), point.Yield);
        AssertAgree(Exact(2 * dephasing * dephasing * point.ResponseTime * storage), point.LogicalError);
        AssertAgree(Exact(2 * dephasing * (point.ResponseTime + 20e-6)), point.Flagged);
        Assert.InRange(point.LogicalError.High / point.LogicalError.Low, 1, 1.3);
    }

    [Fact]
    public void The_recommended_rate_is_the_highest_that_ends_at_most_a_quarter_of_the_error_free_shots()
    {
        var monitor = Transmon(DetectorKind.Bayes, 32, storage: 32e-6);
        double Loss(double rate) => 1 - Yield(Sweep(YieldCurve.At(monitor, rate), new NoiseModel(), shots: 2000)).Value;

        var curve = YieldCurve.Measure(monitor, Decay(50e-6), Bandwidth, Cancellation);

        Assert.InRange(Loss(curve.Recommended.FalseAlarmRate), 0, 0.25);
        Assert.InRange(Loss(3 * curve.Recommended.FalseAlarmRate), 0.25, 1);
        Assert.True(curve.Recommended.LogicalError.High < curve.Configured!.LogicalError.Low);
        Assert.Equal(curve.Configured, YieldCurve.MeasurePoint(monitor, Decay(50e-6), Bandwidth, Cancellation));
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

        var point = YieldCurve.MeasurePoint(monitor, NoiseModel.Depolarising(1e-3), null, Cancellation)!;

        Assert.InRange(point.FalseAlarmLoss.Value, 0, 0.002);
        AssertAgree(Exact(1 - (2 * wrongSign * (1 - wrongSign))), point.Yield);
    }

    [Fact]
    public void The_bare_qubit_is_the_best_of_the_four_and_decays_by_T1_and_T2()
    {
        var noise = new NoiseModel { Relaxation = new PerQubit(5e4, 2e4, 3e4, 4e4), Dephasing = 1e4 };
        double processFidelity = (1 + Math.Exp(-2e4 * 44e-6) + (2 * Math.Exp(-(1e4 + 1e4) * 44e-6))) / 4;

        Assert.Equal(1 - processFidelity, ErrorRates.BestBareQubit(noise, 44e-6), 1e-12);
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

    private static NoiseModel Decay(double t1) => new() { Relaxation = 1 / t1, Dephasing = 1 / (2 * t1) };

    private static MonitorSettings Transmon(DetectorKind kind, double falseAlarmRate, double storage) => new()
    {
        Input = new() { SamplePeriod = 64e-9 },
        Measurement = new MeasurementSettings { TauM = 600e-9, Efficiency = 0.35 },
        Detector = new DetectorSettings { Kind = kind, FalseAlarmRate = falseAlarmRate },
        Shot = new ShotSettings { Storage = storage, Readout = 12e-6 },
        Health = new() { Enabled = false },
    };

    private static void AssertAgreesWithSweep(MonitorSettings monitor, NoiseModel noise, long shots)
    {
        var counts = Sweep(monitor, noise, shots);

        var point = YieldCurve.MeasurePoint(monitor, noise, Bandwidth, Cancellation)!;

        AssertAgree(Yield(counts), point.Yield);
        AssertAgree(Estimate.Binomial(counts[Counter.Flagged], counts.Kept), point.Flagged);
        AssertAgree(Estimate.Binomial(counts.LogicalErrors, counts.Kept - counts[Counter.Flagged]), point.LogicalError);
    }

    private static SweepCounts Sweep(MonitorSettings monitor, NoiseModel noise, long shots)
    {
        var measurement = new MeasurementModel { TickPeriod = 64e-9, TauM = 600e-9, Efficiency = 0.35 };
        var rig = new RigSettings
        {
            Model = new SimulationModel(measurement, noise),
            Defects = new Defects { Bandwidth = Bandwidth },
            StorageTicks = (long)monitor.StorageTicks!.Value,
            ReadoutTicks = (long)monitor.ReadoutTicks,
        };
        return new SweepPoint([], monitor, rig, IdealElectronics: false).Run(new Batch(Seed: 7, 0, 0, shots), Cancellation);
    }

    private static Estimate Yield(SweepCounts counts) => Estimate.Binomial(counts.Kept, counts[Counter.Shots]);

    private static Estimate Exact(double value) => new(value, value, value);

    // Within three standard errors of the difference.
    private static void AssertAgree(Estimate expected, Estimate actual)
    {
        static double Error(Estimate estimate) => (estimate.High - estimate.Low) / (2 * Estimate.Z);
        Assert.Equal(expected.Value, actual.Value, 3 * double.Hypot(Error(expected), Error(actual)));
    }
}
