namespace SyndromeMonitor.Simulation;

/// <summary>
/// A Pauli operator up to phase, or the subspace that such an error leads to. Products are exclusive or,
/// and the values are those of the protocol's syndromes.
/// </summary>
internal enum Pauli
{
    I = 0,
    X = 1,
    Z = 2,
    Y = 3,
}

/// <summary>A Pauli error on one of the qubits 1 to 4.</summary>
internal readonly record struct PauliError(Pauli Kind, int Qubit)
{
    public static IReadOnlyList<PauliError> All { get; } =
        [.. from qubit in Enumerable.Range(1, 4) from kind in new[] { Pauli.X, Pauli.Y, Pauli.Z } select new PauliError(kind, qubit)];

    public PauliString Operator => PauliString.On(Qubit, Kind);

    /// <summary>Reads a name such as X1 or z4.</summary>
    public static bool TryParse(string text, out PauliError error)
    {
        error = All.FirstOrDefault(candidate => candidate.ToString().Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        return error.Qubit != 0;
    }

    public override string ToString() => $"{Kind}{Qubit}";
}
