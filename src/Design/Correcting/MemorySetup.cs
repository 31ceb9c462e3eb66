using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>A memory experiment with a correcting code: a monitor, and the rig that suits it.</summary>
internal sealed record MemorySetup(MonitorSettings Monitor, RigSettings Rig)
{
    private const double LongShotInTauM = 1000;
    private const double LongShotInResponses = 16;

    public Code Code => Monitor.Code;

    public NoiseModel Noise => Rig.Model.Noise;

    public double SamplePeriod => Monitor.Input.SamplePeriod;

    /// <summary>The ticks of a whole shot. It must have a storage time.</summary>
    public long ShotTicks => Rig.StorageTicks!.Value + Rig.ReadoutTicks;

    /// <summary>A storage time in which little is lost to the first look at the logical qubit, which does not count.</summary>
    public double LongStorage =>
        Math.Max(LongShotInTauM * Monitor.Measurement.TauM.Max, LongShotInResponses * Monitor.Predict().ResponseTimeY);

    /// <summary>With these errors on the rig, and their rates as the tracker's priors.</summary>
    public MemorySetup With(NoiseModel noise) => new(
        Monitor with { Detector = Monitor.Detector with { ErrorRates = ErrorRates.Priors(noise, Code) } },
        Rig with { Model = Rig.Model with { Noise = noise } });

    public MemorySetup With(DetectorSettings detector) => this with { Monitor = Monitor with { Detector = detector } };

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
