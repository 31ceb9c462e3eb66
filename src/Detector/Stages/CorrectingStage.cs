using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>A correcting code's detector, and the meters of its stabilizers and of its readout.</summary>
internal sealed class CorrectingStage : CodeStage
{
    private readonly Code code;
    private readonly StabilizerMeter? storage;
    private readonly float leastOffsetOdds;

    public CorrectingStage(InputSettings input, CorrectorSetup setup, HealthSettings health, EvidencePlan plan)
    {
        var design = Detectors.Choose(setup);
        code = setup.Code;
        Detector = design.Create();
        ResponseTime = design.Summary.ResponseTime;
        storage = plan.Checks.Enabled ? new StabilizerMeter(setup) : null;
        leastOffsetOdds = health.MaxOffset > 0 ? (float)(health.MaxOffset * health.MaxOffset / 2) : float.PositiveInfinity;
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
        HasStretch = storage.HasStretch;
    }

    public override void AddReadout(Signals ticks) => Readout?.Add(ticks);

    public override void Apply(PauliString pulse)
    {
        Detector.Apply(pulse);
        storage?.Apply(pulse);
        Readout?.Flip(code.Flipped(pulse));
    }

    public override SignalFault CheckWindow() => storage?.FindOffset(leastOffsetOdds) ?? default;

    public override ShotEvidence? TakeEvidence(ulong? steps)
    {
        HasStretch = false;
        return storage is null ? null : new ShotEvidence { Stabilizers = storage.Take(), Gauge = Readout?.Evidence ?? default };
    }
}
