using SyndromeMonitor.Calibration.Bayes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Calibration.Tests;

public class BayesTuningTests
{
    [Theory]
    [InlineData(null)]
    [InlineData(1e6)]
    public void Tuning_on_a_recording_whitens_where_needed_and_delivers_the_rate(double? bandwidth)
    {
        const double Rate = 200;
        var rig = new SimulatedRig { Bandwidth = bandwidth };

        var tuning = Tune(rig, Rate, lengthInTauM: 1e5);

        var laterRun = rig with { Seed = 2 };
        Assert.Equal(bandwidth is not null, tuning.Settings.Detector.Whitening is not null);
        Assert.True(tuning.DelaysWereMeasured && tuning.BayesServesBetter, tuning.Summary);
        Assert.Equal(1, tuning.BayesDelay / MeanDelay(laterRun, tuning.Settings, shots: 720), 0.1);
        Assert.InRange(FalseAlarmRate(laterRun, tuning.Settings, time: 200 / Rate) / Rate, 1 / 1.5, 1.5);
    }

    [Fact]
    public void Tuning_on_too_little_keeps_the_theory_and_says_so()
    {
        var tuning = Tune(new SimulatedRig(), rate: 20, lengthInTauM: 300);

        Assert.Equal(new DetectorSettings { Kind = DetectorKind.Bayes, FalseAlarmRate = 20 }, tuning.Settings.Detector);
        Assert.Contains("too short", tuning.Summary, StringComparison.Ordinal);
    }

    private static BayesTuning Tune(SimulatedRig rig, double rate, double lengthInTauM)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var settings = rig.Monitor with { Detector = new DetectorSettings { FalseAlarmRate = rate } };
        var steps = rig.Steps(lengthInTauM);
        return BayesTuning.Time(BayesTuning.Fit(settings, steps, cancellation), steps, cancellation);
    }

    private static double FalseAlarmRate(SimulatedRig rig, MonitorSettings settings, double time)
    {
        var detector = DetectorFor(settings);
        int alarms = 0;
        foreach (var (_, steps) in rig.Steps(time / rig.TauM))
        {
            detector.Load(steps);
            if (detector.TryFindAlarm(out _))
            {
                alarms++;
                detector.Reset();
            }
        }

        return alarms / time;
    }

    // Of real errors on the simulated qubits, all twelve in turn, after the detector has settled.
    private static double MeanDelay(SimulatedRig rig, MonitorSettings settings, int shots)
    {
        var detector = DetectorFor(settings);
        var signal = rig.CreateSignal();
        List<int> delays = [];
        for (int shot = 0; shot < shots; shot++)
        {
            signal.Begin((ulong)shot);
            detector.Reset();
            if (TicksToAlarm(detector, signal, chunks: 4) is null)
            {
                signal.Engine.Inject(PauliError.All[shot % 12]);
                delays.Add(TicksToAlarm(detector, signal, chunks: 20)!.Value);
            }
        }

        return delays.Average() * rig.Tick;
    }

    private static int? TicksToAlarm(ISyndromeDetector detector, ShotSignal signal, int chunks)
    {
        foreach (var (index, steps) in SimulatedRig.Chunks(signal, chunks).Index())
        {
            detector.Load(steps);
            if (detector.TryFindAlarm(out var alarm))
            {
                return (index * SimulatedRig.ChunkTicks) + alarm.Step + 1;
            }
        }

        return null;
    }

    private static ISyndromeDetector DetectorFor(MonitorSettings settings)
    {
        var detector = Detectors.Create(settings.Input, settings.Measurement, settings.Detector).Detector;
        detector.Reset();
        return detector;
    }
}
