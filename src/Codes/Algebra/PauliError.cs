namespace SyndromeMonitor.Codes;

/// <summary>A Pauli error on one of the qubits 1 to 4.</summary>
internal readonly record struct PauliError(Syndrome Kind, int Qubit)
{
    public static IReadOnlyList<PauliError> All { get; } =
    [
        .. from qubit in Enumerable.Range(1, 4)
           from kind in new[] { Syndrome.X, Syndrome.Y, Syndrome.Z }
           select new PauliError(kind, qubit),
    ];

    public PauliString Operator => PauliString.On(Qubit, Kind);

    /// <summary>Reads a name such as X1 or z4.</summary>
    public static bool TryParse(string text, out PauliError error)
    {
        error = All.FirstOrDefault(candidate => candidate.ToString().Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        return error.Qubit != 0;
    }

    public override string ToString() => $"{Kind}{Qubit}";
}
