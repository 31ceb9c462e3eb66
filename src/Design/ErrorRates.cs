using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>The qubits' noise as Pauli errors alone. Relaxation counts as X and Y errors at 1/4T1 each.</summary>
internal static class ErrorRates
{
    /// <summary>Errors a second on all four qubits.</summary>
    public static double Total(NoiseModel noise) => PauliError.All.Sum(noise.TwirledRate);

    /// <summary>Errors a second on all qubits, of the kinds that the code protects from.</summary>
    public static double Seen(NoiseModel noise, Code code) =>
        Enumerable.Range(1, code.Qubits).Sum(qubit => Seen(noise, code, qubit));

    /// <summary>The same on one qubit.</summary>
    public static double Seen(NoiseModel noise, Code code, int qubit) =>
        code.Errors.Where(error => error.Qubit == qubit && (error.Kind & code.Protects) != 0).Sum(noise.TwirledRate);

    /// <summary>What a Bayesian detector should expect of each qubit.</summary>
    public static PauliRates[] Priors(NoiseModel noise, Code code) =>
    [
        .. Enumerable.Range(1, code.Qubits).Select(qubit => new PauliRates(
            noise.TwirledRate(new(Syndrome.X, qubit)),
            noise.TwirledRate(new(Syndrome.Y, qubit)),
            noise.TwirledRate(new(Syndrome.Z, qubit)))),
    ];

    /// <summary>The probability that the best of the four qubits, left alone for this time, has changed.</summary>
    public static double BestBareQubit(NoiseModel noise, double time) => BestBareQubit(noise, Code.BaconShor4, time);

    /// <summary>The same for a code's qubits, as far as it protects from that change.</summary>
    public static double BestBareQubit(NoiseModel noise, Code code, double time) => Priors(noise, code).Min(rates =>
    {
        // Each component of the Bloch vector decays at twice the rate of the two errors that flip it.
        double Lost(double rate) => 1 - Math.Exp(-2 * rate * time);
        return code.Protects == Syndrome.X
            ? Lost(rates.X + rates.Y) / 2
            : (Lost(rates.Y + rates.Z) + Lost(rates.X + rates.Z) + Lost(rates.X + rates.Y)) / 4;
    });
}
