using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>
/// The shot that is simulated in place of the lab's: normalised signals, no health checks, and a storage of ten response times
/// at most. The detector forgets within a few response times, so the middle of the storage can stand for all that is skipped.
/// </summary>
internal sealed class TrialShot
{
    private const double ResponsesBeforeMiddle = 3;
    private const double ResponsesInMiddle = 4;
    private const double ResponsesAfterMiddle = 3;

    // Finer ticks cost time and change nothing. Where they cannot be merged, the shot has the coarse ones.
    private const double FinestTickInTauM = 0.02;
    private const double CoarseTickInTauM = 0.05;

    // The predicted response is too short where false alarms are very frequent.
    private const double LeastResponseInTauM = 3;

    // In the readout nothing measures X, so relaxation is no longer X and Y errors. That shows once its jumps are this common.
    private const double MostJumpsAsPauliErrors = 0.2;

    public TrialShot(MonitorSettings lab, NoiseModel noise, PerChannel? bandwidth)
    {
        var input = MergeTicks(lab.Input, lab.Measurement.TauM.Min);
        var detector = lab.Detector;
        if (input.SamplePeriod < FinestTickInTauM * lab.Measurement.TauM.Min)
        {
            // The whitening belongs to the rig's own steps. White noise stands for what it would have made.
            input = input with { SamplePeriod = CoarseTickInTauM * lab.Measurement.TauM.Min, Decimate = 1 };
            detector = detector with { Whitening = null, TailRate = null, TailExponent = null };
            bandwidth = null;
        }

        double tick = input.SamplePeriod;
        double storage = lab.StorageTicks!.Value * lab.Input.SamplePeriod;
        Prediction = lab.Predict();
        ResponseTicks = Math.Max(Prediction.ResponseTime, Math.Max(LeastResponseInTauM * lab.Measurement.TauM.Max, tick)) / tick;
        MiddleFrom = input.BlankTicks + (ResponsesBeforeMiddle * ResponseTicks);
        MiddleTo = MiddleFrom + (ResponsesInMiddle * ResponseTicks);
        double simulated = Math.Min(storage, Math.Ceiling(MiddleTo + (ResponsesAfterMiddle * ResponseTicks)) * tick);
        SkippedTime = storage - simulated;
        Monitor = new MonitorSettings
        {
            Input = input,
            Measurement = lab.Measurement,
            Detector = detector,
            Health = new HealthSettings { Enabled = false },
            Shot = lab.Shot with { Storage = simulated, OnSyndrome = SyndromePolicy.Terminate },
        };
        var measurement = new MeasurementModel
        {
            TickPeriod = tick,
            TauM = lab.Measurement.TauM,
            Efficiency = lab.Measurement.Efficiency,
        };
        Rig = new RigSettings
        {
            Model = new SimulationModel(measurement, new NoiseModel()),
            Defects = new Defects { Bandwidth = bandwidth },
            StorageTicks = (long)Monitor.StorageTicks!.Value,
            ReadoutTicks = (long)Monitor.ReadoutTicks,
        };
        StorageNoise = noise;
        ReadoutNoise = noise;
        if (noise.Relaxation.Sum / 2 * Rig.ReadoutTicks * tick > MostJumpsAsPauliErrors)
        {
            RelaxingRig = Rig with { Model = new SimulationModel(measurement, new NoiseModel { Relaxation = noise.Relaxation }) };
            ReadoutNoise = noise with { Relaxation = default };
        }
    }

    public MonitorSettings Monitor { get; }

    /// <summary>A rig without errors: they are placed by <see cref="ErrorSampler"/>.</summary>
    public RigSettings Rig { get; }

    /// <summary>The rig for the readout, where that needs true relaxation in all 16 dimensions.</summary>
    public RigSettings? RelaxingRig { get; }

    /// <summary>The noise whose errors are to be placed in the storage.</summary>
    public NoiseModel StorageNoise { get; }

    /// <summary>The same for the readout: without relaxation, if <see cref="RelaxingRig"/> makes that.</summary>
    public NoiseModel ReadoutNoise { get; }

    /// <summary>What theory says of the lab's detector.</summary>
    public DetectorSummary Prediction { get; }

    /// <summary>About how long an error goes unnoticed.</summary>
    public double ResponseTicks { get; }

    /// <summary>The seconds of the lab's storage that are not simulated.</summary>
    public double SkippedTime { get; }

    /// <summary>The first tick of the middle of the storage, which also stands for the skipped time.</summary>
    public double MiddleFrom { get; }

    public double MiddleTo { get; }

    public double TickPeriod => Monitor.Input.SamplePeriod;

    public long StorageTicks => Rig.StorageTicks!.Value;

    public long Ticks => StorageTicks + Rig.ReadoutTicks;

    /// <summary>The work of simulating it, in ticks. A low efficiency takes many sub-steps, and ten cost about a tick.</summary>
    public long Work => Ticks * Math.Max(1, (SubSteps.Times(Rig.Model.Measurement, Rig.Model.Code).Length + 5) / 10);

    // Part of the decimation is done by making the ticks longer, which leaves the detector's steps as they are.
    private static InputSettings MergeTicks(InputSettings input, double tauM)
    {
        int most = (int)Math.Clamp(CoarseTickInTauM * tauM / input.SamplePeriod, 1, input.Decimate);
        int merged = Enumerable.Range(1, most).Last(ticks => input.Decimate % ticks == 0);
        return new InputSettings
        {
            SamplePeriod = input.SamplePeriod * merged,
            Decimate = input.Decimate / merged,
            Blank = input.Blank,
        };
    }
}
