using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The paper's test: an alarm on the first step with C below (1 − Θ)·⟨C⟩.</summary>
internal sealed class ThresholdDetector(Correlator correlator, PerPair threshold) : ISyndromeDetector
{
    private Subspace followed;

    public Subspace Likeliest => Flipped(correlator.Value.C12 < 0, correlator.Value.C34 < 0);

    public bool Tracing
    {
        set => correlator.Tracing = value;
    }

    public Signals Trace => correlator.Trace;

    public int TraceRows => 2;

    public void Reset()
    {
        followed = Subspace.Code;
        correlator.Reset();
        correlator.Floor = threshold;
    }

    public void Load(Signals steps) => correlator.Load(steps);

    public bool TryFindAlarm(out Alarm alarm)
    {
        bool crossed = correlator.Advance();
        alarm = crossed ? new Alarm(correlator.Taken - 1, Flipped(correlator.Crossed12, correlator.Crossed34)) : default;
        return crossed;
    }

    public void Follow(Subspace subspace)
    {
        var changed = subspace ^ followed;
        if ((changed & Subspace.Z) != 0)
        {
            correlator.Restart(0, flipped: (subspace & Subspace.Z) != 0);
        }

        if ((changed & Subspace.X) != 0)
        {
            correlator.Restart(1, flipped: (subspace & Subspace.X) != 0);
        }

        followed = subspace;
    }

    public void Disarm() => correlator.Floor = double.NegativeInfinity;

    public void ReadOut(Signals ticks)
    {
        // With one pair off there is nothing to correlate that the readout's parity does not tell.
    }

    public Doubt? DoubtAbout(Subspace subspace) => null;

    // A Z error flips the X pair's correlation, and an X error the Z pair's.
    private static Subspace Flipped(bool c12, bool c34) => (c12 ? Subspace.Z : Subspace.Code) | (c34 ? Subspace.X : Subspace.Code);
}
