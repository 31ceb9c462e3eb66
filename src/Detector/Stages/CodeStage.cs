using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The part of a <see cref="SignalProcessor"/> that depends on the code: its detector and its meters.</summary>
internal abstract class CodeStage
{
    public abstract IDetector Detector { get; }

    /// <summary>From an X or a Z error to its alarm, in seconds.</summary>
    public double ResponseTime { get; protected init; }

    /// <summary>Whether <see cref="AddStorage"/> has any use for more of this shot.</summary>
    public bool WantsStorage { get; protected set; }

    /// <summary>Whether a long shot has shown as much as a few short ones since the last <see cref="TakeEvidence"/>.</summary>
    public bool HasStretch { get; protected set; }

    /// <summary>Whether the detector goes on in the readout phase.</summary>
    public virtual bool DetectsInReadout => false;

    public abstract void BeginShot();

    public virtual void BeginReadout()
    {
    }

    /// <summary>Measures the steps that the detector is about to get.</summary>
    public abstract void AddStorage(Signals steps);

    /// <summary>Measures ticks of the readout phase, undecimated.</summary>
    public abstract void AddReadout(Signals ticks);

    /// <summary>Between chunks: takes one of the rig's pulses.</summary>
    public virtual void Apply(PauliString pulse) => throw new InvalidOperationException("Only a correcting code takes pulses.");

    /// <summary>At the end of each health window of the storage: looks for what would hide errors.</summary>
    public abstract SignalFault CheckWindow();

    /// <summary>What the shot has shown of the code since it began or since its last stretch. Null with the checks off.</summary>
    /// <param name="steps">The steps before its verdict, or null at the end of a stretch.</param>
    public abstract ShotEvidence? TakeEvidence(ulong? steps);
}
