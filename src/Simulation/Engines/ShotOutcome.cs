namespace SyndromeMonitor.Simulation;

/// <summary>What decoding gave.</summary>
/// <param name="Subspace">The kinds of error whose stabilizers were not all +1 in the state that was decoded.</param>
/// <param name="Logical">The Pauli error on the logical qubit that is handed back.</param>
/// <param name="Ancillas">The bits that qubits 2 to 4 of the four-qubit code read. A rig can check that they are 0.</param>
internal readonly record struct ShotOutcome(Syndrome Subspace, Syndrome Logical, int Ancillas)
{
    /// <summary>The Z channels of a correcting code that stood at −1.</summary>
    public ChannelSet Negative { get; init; }

    /// <summary>What a perfect vote of the majority gives, if a correcting code is left with this error.</summary>
    public static ShotOutcome Voted(Code code, PauliString left)
    {
        int syndrome = code.SyndromeOf(left);
        var subspace = Syndrome.None;
        for (int index = 0; index < code.Stabilizers.Length; index++)
        {
            subspace |= ((syndrome >> index) & 1) != 0 ? code.Stabilizers[index].Detects : Syndrome.None;
        }

        return new ShotOutcome(subspace, code.LogicalError(left), Ancillas: 0);
    }
}
