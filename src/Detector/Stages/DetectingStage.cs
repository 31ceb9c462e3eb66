using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The four-qubit code's detector, and the meters of its two pairs.</summary>
internal sealed class DetectingStage : CodeStage
{
    private readonly ISyndromeDetector detector;
    private readonly Correlator correlator;
    private readonly PickupCheck pickup;
    private readonly StorageMeter? storage;

    public DetectingStage(
        InputSettings input, MeasurementSettings measurement, DetectorSettings settings, HealthSettings health, EvidencePlan plan,
        FrontEnd front)
    {
        (detector, correlator, var design) = Detectors.Create(input, measurement, settings);
        storage = plan.Checks.Enabled ? new StorageMeter(input, measurement, plan.ByStretches) : null;
        Readout = new ReadoutMeter(measurement.TauM, input.SamplePeriod, plan.ReadoutTicks);
        pickup = new PickupCheck(design, settings.Kernel, front, input.SamplePeriod, health);
        SettlingTicks = (ulong)Math.Ceiling(2 * design.Integration / input.SamplePeriod);
        ResponseTime = settings.Kind == DetectorKind.Correlator
            ? design.ResponseTime
            : DetectorSummary.Of(measurement, settings, input.StepPeriod).ResponseTime;
    }

    public override ISyndromeDetector Detector => detector;

    public ReadoutMeter Readout { get; }

    /// <summary>How long after an alarm <see cref="ISyndromeDetector.Likeliest"/> can be trusted.</summary>
    public ulong SettlingTicks { get; }

    public override void BeginShot()
    {
        storage?.BeginShot();
        WantsStorage = storage is not null;
        HasStretch = false;
        Readout.BeginShot();
        detector.Reset();
        pickup.Reset();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddStorage(Signals steps)
    {
        storage!.Add(steps);
        WantsStorage = storage.IsCollecting;
        HasStretch = storage.HasStretch;
    }

    public override void AddReadout(Signals ticks)
    {
        Readout.Add(ticks);
        detector.ReadOut(ticks);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override SignalFault CheckWindow() => pickup.Check(correlator.Value);

    public override ShotEvidence? TakeEvidence(ulong? steps)
    {
        if (steps is { } end)
        {
            storage?.End(end);
        }

        HasStretch = false;
        return storage is null ? null : new ShotEvidence { Storage = storage.Take(), Readout = Readout.Evidence };
    }
}
