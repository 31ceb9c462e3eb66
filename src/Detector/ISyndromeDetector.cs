using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The chance, at the end of a shot, that an error has raised no alarm.</summary>
/// <param name="LateError">The probability that the state is not in the subspace that it is believed to be in.</param>
/// <param name="Error">The likeliest error that would have taken it out.</param>
/// <param name="Probability">That it was this error and not another.</param>
internal readonly record struct LateErrorEstimate(double LateError, Syndrome Error, double Probability);

/// <summary>A detector of the four-qubit code. After an alarm, call <see cref="Follow"/> or disarm it before going on.</summary>
internal interface ISyndromeDetector : IDetector
{
    /// <summary>The subspace that the signals point to now, whether or not there was an alarm.</summary>
    Syndrome Likeliest { get; }

    /// <summary>Looks for errors out of this subspace from the latest alarm on.</summary>
    void Follow(Syndrome subspace);

    /// <summary>Takes the next ticks of the readout phase, undecimated. Their X rows may hold anything.</summary>
    void ReadOut(Signals ticks);

    /// <summary>Null if the detector knows no probabilities.</summary>
    LateErrorEstimate? EstimateLateError(Syndrome believed);
}
