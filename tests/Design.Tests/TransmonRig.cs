using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Experiments.Sweeps;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design.Tests;

/// <summary>A rig of transmons, and a plain count of its shots to compare the curve with.</summary>
internal static class TransmonRig
{
    public const double Bandwidth = 5e6;

    public static NoiseModel Decay(double t1) => new() { Relaxation = 1 / t1, Dephasing = 1 / (2 * t1) };

    public static MonitorSettings Transmon(DetectorKind kind, double falseAlarmRate, double storage) => new()
    {
        Input = new() { SamplePeriod = 64e-9 },
        Measurement = new MeasurementSettings { TauM = 600e-9, Efficiency = 0.35 },
        Detector = new DetectorSettings { Kind = kind, FalseAlarmRate = falseAlarmRate },
        Shot = new ShotSettings { Storage = storage, Readout = 12e-6 },
        Health = new() { Enabled = false },
    };

    public static SweepCounts Sweep(MonitorSettings monitor, NoiseModel noise, long shots)
    {
        var measurement = new MeasurementModel { TickPeriod = 64e-9, TauM = 600e-9, Efficiency = 0.35 };
        var rig = new RigSettings
        {
            Model = new SimulationModel(measurement, noise),
            Defects = new Defects { Bandwidth = Bandwidth },
            StorageTicks = (long)monitor.StorageTicks!.Value,
            ReadoutTicks = (long)monitor.ReadoutTicks,
        };
        var point = new SweepPoint([], monitor, rig, IdealElectronics: false);
        return point.Run(new Batch(Seed: 7, 0, 0, shots), TestContext.Current.CancellationToken);
    }

    public static Estimate Yield(SweepCounts counts) => Estimate.Binomial(counts.Kept, counts[Counter.Shots]);
}
