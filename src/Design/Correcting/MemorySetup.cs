using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>A memory experiment with a correcting code: a monitor, and the rig that suits it.</summary>
internal sealed record MemorySetup(MonitorSettings Monitor, RigSettings Rig)
{
    private const double LongShotInTauM = 1600;
    private const double LeastShotInResponses = 10.1;

    public Code Code => Monitor.Code;

    public NoiseModel Noise => Rig.Model.Noise;

    /// <summary>Whether the rig applies the corrections.</summary>
    public bool IsActive => Rig.Correction == CorrectionMode.Active;

    public double SamplePeriod => Monitor.Input.SamplePeriod;

    /// <summary>The ticks of a whole shot. It must have a storage time.</summary>
    public long ShotTicks => Rig.StorageTicks!.Value + Rig.ReadoutTicks;

    public double ShotTime => ShotTicks * SamplePeriod;

    /// <summary>Logical errors a second, to leading order.</summary>
    public double RateByLaw => LogicalErrorLaw.Rate(Monitor, Noise);

    /// <summary>
    /// A storage time in which to measure the logical error rate. It is long, since the first look at the logical qubit does not
    /// count, but ends before that qubit is quite lost, since the tracker then has nothing to revise a mistake by.
    /// </summary>
    public double StorageForRate => Math.Max(
        LeastShotInResponses * Monitor.Predict().ResponseTimeY,
        Math.Min(LongShotInTauM * Monitor.Measurement.TauM.Max, 1 / RateByLaw));

    /// <summary>With these errors on the rig, and their rates as the tracker's priors.</summary>
    public MemorySetup With(NoiseModel noise) => new(
        Monitor with { Detector = Monitor.Detector with { ErrorRates = ErrorRates.Priors(noise, Code) } },
        Rig with { Model = Rig.Model with { Noise = noise } });

    /// <summary>With the detector set as recommended for the rig's noise.</summary>
    public MemorySetup Advised() =>
        this with { Monitor = Monitor with { Detector = CorrectorAdvice.Recommend(Monitor, Noise, IsActive) } };

    public MemorySetup WithStorage(double storage)
    {
        var monitor = Monitor with { Shot = Monitor.Shot with { Storage = storage } };
        return new(monitor, Rig with { StorageTicks = (long)monitor.StorageTicks!.Value });
    }

    /// <summary>The three-qubit code started in the other logical state.</summary>
    public MemorySetup Complement()
    {
        string bits = string.Concat((Monitor.Shot.Initial ?? "000").Select(bit => bit == '0' ? '1' : '0'));
        return new(
            Monitor with { Shot = Monitor.Shot with { Initial = bits } },
            Rig with { Model = Rig.Model with { Initial = PauliString.OfBits(bits) } });
    }

    /// <summary>Without faults, and without the checks for them, so that every shot runs to its end.</summary>
    public MemorySetup Faultless() =>
        new(Monitor with { Health = Monitor.Health with { Enabled = false } }, Rig with { Faults = [] });
}
