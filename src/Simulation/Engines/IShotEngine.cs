namespace SyndromeMonitor.Simulation;

/// <summary>
/// Simulates one shot after another, on one thread and without allocating. The seed and the shot's number fix its records,
/// however they are cut into calls.
/// </summary>
internal interface IShotEngine
{
    /// <summary>The number of ticks made of this shot.</summary>
    long Tick { get; }

    /// <summary>What has happened to the qubits so far.</summary>
    ErrorHistory Errors { get; }

    /// <summary>The product of the errors and the pulses so far. A relaxation jump counts as X.</summary>
    PauliString Net { get; }

    /// <summary>Is told of each error as it happens, and of the first tick that shows it.</summary>
    Action<PauliError, long>? OnError { get; set; }

    /// <summary>Encodes a fresh logical qubit and starts its storage. Gauge qubits start with the Z channels at +1.</summary>
    void Begin(ulong shot);

    /// <summary>Makes the next ticks, as normalised samples: the code's channels of one tick, then of the next.</summary>
    void Fill(Span<float> samples);

    /// <summary>Applies an error now, so that the next tick is the first to show it.</summary>
    void Inject(PauliError error);

    /// <summary>Applies a correction in the same way. It changes <see cref="Net"/>, and is none of the errors.</summary>
    void Pulse(PauliError pulse);

    /// <summary>Turns the X channels off. Their columns go on with the amplifier's noise alone.</summary>
    void StartReadout();

    /// <summary>
    /// Undoes the encoding and measures the result, on a copy of the state. The four-qubit code first applies X1X2 if asked to.
    /// For a correcting code with a frame, ask <see cref="ShotOutcome.Voted"/> about <see cref="Net"/> times the frame.
    /// </summary>
    ShotOutcome Decode(bool flipGauge);
}
