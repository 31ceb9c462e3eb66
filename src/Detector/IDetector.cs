using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>A detector's decision that an error happened.</summary>
/// <param name="Step">The step that decided it, counted in the loaded chunk.</param>
/// <param name="Error">Four-qubit code: the error, relative to the subspace that was being followed.</param>
/// <param name="Probability">That it was this error and not another, if the detector can tell.</param>
/// <param name="Age">How many steps have shown the error, if the detector can tell.</param>
internal readonly record struct Alarm(int Step, Syndrome Error, double? Probability = null, double? Age = null)
{
    /// <summary>Correcting codes: what <see cref="ICorrector.Frame"/> has just been multiplied by. Never the identity.</summary>
    public PauliString Correction { get; init; }
}

/// <summary>
/// Decides from normalised signals that an error happened, chunk by chunk and without allocating. Its decisions do not depend on
/// where the chunks are cut.
/// </summary>
internal interface IDetector
{
    /// <summary>Whether <see cref="Waveform"/> is kept.</summary>
    bool KeepsWaveform { set; }

    /// <summary>The detector's output at each step of the loaded chunk.</summary>
    Signals Waveform { get; }

    /// <summary>The rows of <see cref="Waveform"/>.</summary>
    int WaveformRows { get; }

    /// <summary>Starts a shot, armed and without errors.</summary>
    void Reset();

    /// <summary>Takes the next chunk, a row for each channel. It may be empty, and stays valid until the one after.</summary>
    void Load(Signals steps);

    /// <summary>Goes on through the chunk, to the next alarm or to its end.</summary>
    bool TryFindAlarm(out Alarm alarm);

    /// <summary>Raises no more alarms in this shot, and goes on filtering.</summary>
    void Disarm();
}
