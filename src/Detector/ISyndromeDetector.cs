using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The code space and the three error subspaces. Two errors combine by exclusive or.</summary>
internal enum Subspace
{
    Code = 0,
    X = 1,
    Z = 2,
    Y = 3,
}

/// <summary>A detector's decision that an error happened.</summary>
/// <param name="Step">The step that decided it, counted in the loaded chunk.</param>
/// <param name="Error">The error, relative to the subspace that was being followed.</param>
internal readonly record struct Alarm(int Step, Subspace Error);

/// <summary>Decides from normalised signals, chunk by chunk and without allocating, that an error happened.</summary>
internal interface ISyndromeDetector
{
    /// <summary>The subspace that the signals point to now, whether or not there was an alarm.</summary>
    Subspace Likeliest { get; }

    /// <summary>Whether <see cref="Trace"/> is kept.</summary>
    bool Tracing { set; }

    /// <summary>What the detector watches, at each step of the loaded chunk.</summary>
    Signals Trace { get; }

    /// <summary>The rows of <see cref="Trace"/>.</summary>
    int TraceRows { get; }

    /// <summary>Starts a shot, armed and in the code space.</summary>
    void Reset();

    /// <summary>Takes the next chunk, which stays valid until the one after.</summary>
    void Load(Signals steps);

    /// <summary>Goes on through the chunk. After an alarm, <see cref="Follow"/> or <see cref="Disarm"/> must come first.</summary>
    bool TryFindAlarm(out Alarm alarm);

    /// <summary>Takes this subspace as certain from the latest alarm on.</summary>
    void Follow(Subspace subspace);

    /// <summary>Raises no more alarms in this shot, and goes on filtering.</summary>
    void Disarm();
}
