using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>A correcting code's detector, and the meters of its stabilizers and of its readout.</summary>
internal sealed class CorrectingStage : CodeStage
{
    private readonly Code code;
    private readonly StabilizerMeter? storage;
    private readonly bool givesEvidence;

    public CorrectingStage(InputSettings input, CorrectorSetup setup, HealthSettings health, EvidencePlan plan)
    {
        var design = Detectors.Choose(setup);
        code = setup.Code;
        Detector = design.Create();
        ResponseTime = design.Summary.ResponseTime;
        givesEvidence = plan.Checks.Enabled;
        storage = givesEvidence || health.Enabled ? new StabilizerMeter(setup, health) : null;
        WantsStorage = storage is not null;
        Readout = code.HasReadout ? new GaugeMeter(setup, input.SamplePeriod, plan.ReadoutTicks) : null;
    }

    public override ICorrector Detector { get; }

    /// <summary>Null for a code without a readout phase.</summary>
    public GaugeMeter? Readout { get; }

    public override bool DetectsInReadout => true;

    public override void BeginShot()
    {
        storage?.BeginShot();
        HasStretch = false;
        Readout?.Reset();
        Detector.Reset();
    }

    public override void BeginReadout()
    {
        Readout?.Reset();
        Detector.BeginReadout();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddStorage(Signals steps)
    {
        storage!.Add(steps);
        HasStretch = givesEvidence && storage.HasStretch;
    }

    public override void AddReadout(Signals ticks) => Readout?.Add(ticks);

    public override void Apply(PauliString pulse)
    {
        Detector.Apply(pulse);
        storage?.Apply(pulse);
        Readout?.Flip(code.Flipped(pulse));
    }

    public override SignalFault CheckWindow()
    {
        var fault = storage?.Check() ?? default;
        if (!givesEvidence && storage is { HasStretch: true })
        {
            // The check is of the latest stretch, whether or not its evidence is wanted.
            storage.Take();
        }

        return fault;
    }

    public override ShotEvidence? TakeEvidence(ulong? steps)
    {
        HasStretch = false;
        return givesEvidence ? new ShotEvidence { Stabilizers = storage!.Take(), Gauge = Readout?.Evidence ?? default } : null;
    }
}
