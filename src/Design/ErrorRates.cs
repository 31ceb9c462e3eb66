using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>The qubits' noise as Pauli errors alone. Relaxation counts as X and Y errors at 1/4T1 each.</summary>
internal static class ErrorRates
{
    public static double Of(NoiseModel noise, PauliError error) =>
        noise.Rate(error) + (error.Kind == Syndrome.Z ? 0 : noise.Relaxation[error.Qubit - 1] / 4);

    /// <summary>Errors a second on all four qubits.</summary>
    public static double Total(NoiseModel noise) => PauliError.All.Sum(error => Of(noise, error));

    /// <summary>The probability that the best of the four qubits, left alone for this time, has changed.</summary>
    public static double BestBareQubit(NoiseModel noise, double time) => Enumerable.Range(1, 4).Min(qubit =>
    {
        // Each component of the Bloch vector decays at twice the rate of the two errors that flip it.
        double[] rates = [.. PauliError.All.Where(error => error.Qubit == qubit).Select(error => Of(noise, error))];
        return rates.Sum(rate => 1 - Math.Exp(-2 * (rates.Sum() - rate) * time)) / 4;
    });
}
