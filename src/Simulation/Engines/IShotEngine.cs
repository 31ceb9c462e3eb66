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

    /// <summary>Encodes a fresh logical qubit, which leaves |z+⟩, and starts its storage phase.</summary>
    void Begin(ulong shot);

    /// <summary>Makes the next ticks, as normalised samples: X12, X34, Z13, Z24 of one tick, then of the next.</summary>
    void Fill(Span<float> samples);

    /// <summary>Applies an error now, so that the next tick is the first to show it.</summary>
    void Inject(PauliError error);

    /// <summary>Turns X12 and X34 off. Their columns go on with the amplifier's noise alone.</summary>
    void StartReadout();

    /// <summary>Applies X1X2 if asked to, undoes the encoding and measures the result, all on a copy of the state.</summary>
    ShotOutcome Decode(bool flipGauge);
}

/// <summary>What decoding gave.</summary>
/// <param name="Subspace">The syndrome of the subspace that the state was decoded from.</param>
/// <param name="Logical">The Pauli error on the logical qubit that is handed back.</param>
/// <param name="Ancillas">The bits that qubits 2 to 4 read. A rig can check that they are 0.</param>
internal readonly record struct ShotOutcome(Syndrome Subspace, Syndrome Logical, int Ancillas);
