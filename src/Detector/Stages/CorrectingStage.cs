using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>A correcting code's detector, and the meters of its stabilizers and of its readout.</summary>
internal sealed class CorrectingStage : CodeStage
{
    private readonly Code code;

    public CorrectingStage(InputSettings input, CorrectorSetup setup, EvidencePlan plan)
    {
        var design = Detectors.Choose(setup);
        code = setup.Code;
        Detector = design.Create();
        ResponseTime = design.Summary.ResponseTime;
        Readout = code.HasReadout ? new GaugeMeter(setup, input.SamplePeriod, plan.ReadoutTicks) : null;
    }

    public override ICorrector Detector { get; }

    /// <summary>Null for a code without a readout phase.</summary>
    public GaugeMeter? Readout { get; }

    public override bool DetectsInReadout => true;

    public override void BeginShot()
    {
        Readout?.Reset();
        Detector.Reset();
    }

    public override void BeginReadout()
    {
        Readout?.Reset();
        Detector.BeginReadout();
    }

    public override void AddStorage(Signals steps)
    {
    }

    public override void AddReadout(Signals ticks) => Readout?.Add(ticks);

    public override void Apply(PauliString pulse)
    {
        Detector.Apply(pulse);
        Readout?.Flip(code.Flipped(pulse));
    }

    public override SignalFault CheckWindow() => default;

    public override ShotEvidence? TakeEvidence(ulong? steps) => null;
}
