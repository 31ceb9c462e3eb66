namespace SyndromeMonitor.Experiments;

/// <summary>For the experiments that put a single error into a shot, and wait for it to be dealt with.</summary>
internal static class SingleErrors
{
    /// <summary>The errors that a code is meant for.</summary>
    public static PauliError[] Of(Code code) => [.. code.Errors.Where(error => (error.Kind | code.Protects) == code.Protects)];

    /// <summary>Whether a product of errors and corrections acts on the gauge qubits alone.</summary>
    public static bool IsHarmless(this Code code, PauliString product) =>
        code.PatternOf(Syndrome.X, product) == 0 && code.PatternOf(Syndrome.Z, product) == 0;
}
