using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>A detector's decision that an error happened.</summary>
/// <param name="Step">The step that decided it, counted in the loaded chunk.</param>
/// <param name="Error">The error, relative to the subspace that was being followed.</param>
/// <param name="Probability">That it was this error and not another, if the detector can tell.</param>
/// <param name="Age">How many steps have shown the error, if the detector can tell.</param>
internal readonly record struct Alarm(int Step, Syndrome Error, double? Probability = null, double? Age = null);

/// <summary>The chance, at the end of a shot, that an error has raised no alarm.</summary>
/// <param name="LateError">The probability that the state is not in the subspace that it is believed to be in.</param>
/// <param name="Error">The likeliest error that would have taken it out.</param>
/// <param name="Probability">That it was this error and not another.</param>
internal readonly record struct LateErrorEstimate(double LateError, Syndrome Error, double Probability);

/// <summary>Decides from normalised signals, chunk by chunk and without allocating, that an error happened.</summary>
internal interface ISyndromeDetector
{
    /// <summary>The subspace that the signals point to now, whether or not there was an alarm.</summary>
    Syndrome Likeliest { get; }

    /// <summary>Whether <see cref="Waveform"/> is kept.</summary>
    bool KeepsWaveform { set; }

    /// <summary>The detector's output at each step of the loaded chunk.</summary>
    Signals Waveform { get; }

    /// <summary>The rows of <see cref="Waveform"/>.</summary>
    int WaveformRows { get; }

    /// <summary>Starts a shot, armed and in the code space.</summary>
    void Reset();

    /// <summary>Takes the next chunk, which stays valid until the one after.</summary>
    void Load(Signals steps);

    /// <summary>Goes on through the chunk. After an alarm, first call <see cref="Follow"/> or <see cref="Disarm"/>.</summary>
    bool TryFindAlarm(out Alarm alarm);

    /// <summary>Looks for errors out of this subspace from the latest alarm on.</summary>
    void Follow(Syndrome subspace);

    /// <summary>Raises no more alarms in this shot, and goes on filtering.</summary>
    void Disarm();

    /// <summary>Takes the next ticks of the readout phase, undecimated. Their X rows may hold anything.</summary>
    void ReadOut(Signals ticks);

    /// <summary>Null if the detector knows no probabilities.</summary>
    LateErrorEstimate? EstimateLateError(Syndrome believed);
}
