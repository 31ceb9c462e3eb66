using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The paper's test: an alarm on the first step with C below (1 − Θ)·⟨C⟩.</summary>
internal sealed class ThresholdDetector(Correlator correlator, PerPair threshold) : ISyndromeDetector
{
    private Syndrome followed;

    public Syndrome Likeliest => Flipped(correlator.Value.C12 < 0, correlator.Value.C34 < 0);

    public bool KeepsWaveform
    {
        set => correlator.KeepsWaveform = value;
    }

    public Signals Waveform => correlator.Waveform;

    public int WaveformRows => 2;

    public void Reset()
    {
        followed = Syndrome.None;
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

    public void Follow(Syndrome subspace)
    {
        var changed = subspace ^ followed;
        if ((changed & Syndrome.Z) != 0)
        {
            correlator.Restart(0, flipped: (subspace & Syndrome.Z) != 0);
        }

        if ((changed & Syndrome.X) != 0)
        {
            correlator.Restart(1, flipped: (subspace & Syndrome.X) != 0);
        }

        followed = subspace;
    }

    public void Disarm() => correlator.Floor = double.NegativeInfinity;

    public void ReadOut(Signals ticks)
    {
        // With one pair off there is nothing to correlate that the readout's parity does not tell.
    }

    public LateErrorEstimate? EstimateLateError(Syndrome believed) => null;

    // A Z error flips the X pair's correlation, and an X error the Z pair's.
    private static Syndrome Flipped(bool c12, bool c34) =>
        (c12 ? Syndrome.Z : Syndrome.None) | (c34 ? Syndrome.X : Syndrome.None);
}
