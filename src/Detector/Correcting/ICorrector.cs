namespace SyndromeMonitor.Detector;

/// <summary>How sure a Bayesian tracker is of its frame.</summary>
/// <param name="LateError">The probability that the frame leaves a stabilizer flipped.</param>
/// <param name="LogicalError">The probability that the frame, and then a vote of the majority, leave a logical error.</param>
internal readonly record struct Doubt(double LateError, double LogicalError);

/// <summary>A detector of a correcting code. Each alarm is a change of its belief, and it goes on by itself.</summary>
internal interface ICorrector : IDetector
{
    /// <summary>What would undo the errors now: the product of its corrections and of the rig's pulses.</summary>
    PauliString Frame { get; }

    /// <summary>After the latest step that was searched. Null if the detector knows no probabilities.</summary>
    Doubt? Doubt { get; }

    /// <summary>
    /// Between chunks: the rig has applied this, so the channels that it flips change sign, within the settling time.
    /// </summary>
    void Apply(PauliString pulse);

    /// <summary>Between chunks: the X channels are off from now on, and their rows may hold anything, even NaN.</summary>
    void BeginReadout();
}

/// <summary>A corrector's settings, worked out.</summary>
internal interface ICorrectorDesign
{
    /// <summary>What to expect of it. Its false alarms are false corrections.</summary>
    DetectorSummary Summary { get; }

    ICorrector Create();
}
