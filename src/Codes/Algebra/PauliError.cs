namespace SyndromeMonitor.Codes;

/// <summary>A Pauli error on one qubit, counted from 1.</summary>
internal readonly record struct PauliError(Syndrome Kind, int Qubit)
{
    /// <summary>The twelve of the four-qubit code.</summary>
    public static IReadOnlyList<PauliError> All => Code.BaconShor4.Errors;

    public PauliString Operator => PauliString.On(Qubit, Kind);

    public static PauliError[] On(int qubits) =>
    [
        .. from qubit in Enumerable.Range(1, qubits)
           from kind in new[] { Syndrome.X, Syndrome.Y, Syndrome.Z }
           select new PauliError(kind, qubit),
    ];

    /// <summary>Reads a name such as X1 or z4, on any qubit that some code has.</summary>
    public static bool TryParse(string text, out PauliError error)
    {
        error = Code.BaconShor9.Errors.FirstOrDefault(
            candidate => candidate.ToString().Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        return error.Qubit != 0;
    }

    public override string ToString() => $"{Kind}{Qubit}";
}
