namespace SyndromeMonitor.Detector.Tests;

/// <summary>
/// The filter without any shortcut: real 16 × 16 density matrices of the four qubits, in double precision. It knows the measured
/// operators and the twelve errors, and nothing of gauge qubits. Times are in seconds.
/// </summary>
internal sealed class DensityMatrixFilter(PerChannel tauM, double tick, PauliRates[] rates)
{
    // X12, X34, Z13 and Z24 as masks of X and of Z; qubit 1 is the highest bit.
    private static readonly (int X, int Z)[] Measured = [(0b1100, 0), (0b0011, 0), (0, 0b1010), (0, 0b0101)];

    // Before any error; after one; and after one, weighted by the ticks that have shown it.
    private readonly double[][,] matrices = [Projector(Syndrome.None), new double[16, 16], new double[16, 16]];

    /// <summary>The mean signal of each channel in an eigenstate.</summary>
    public PerChannel Size { get; set; } = 1;

    /// <summary>What a tick of each channel leaves of the coherence between its eigenspaces, besides its own kick.</summary>
    public PerChannel Coherence { get; set; } = 1;

    public double Probability(Syndrome subspace) => Overlap(matrices[subspace == Syndrome.None ? 0 : 1], subspace);

    public double Age(Syndrome subspace) => Overlap(matrices[2], subspace) / Probability(subspace);

    public void Take(ReadOnlySpan<float> signals, bool readout = false)
    {
        foreach (var (qubit, rate) in rates.Index())
        {
            int bit = 8 >> qubit;
            foreach (var (error, perSecond) in new[] { ((bit, 0), rate.X), ((bit, bit), rate.Y), ((0, bit), rate.Z) })
            {
                matrices[1] = Mix(1, matrices[1], perSecond * tick, Sandwich(error, matrices[0], error));
            }
        }

        matrices[2] = Mix(1, matrices[2], 1, matrices[1]);
        foreach (int channel in readout ? [2, 3] : new[] { 0, 1, 2, 3, 0, 1 })
        {
            Measure(channel, signals[channel], share: channel < 2 ? 0.5 : 1);
        }

        double total = Enumerable.Range(0, 16).Sum(ket => matrices[0][ket, ket] + matrices[1][ket, ket]);
        for (int index = 0; index < matrices.Length; index++)
        {
            matrices[index] = Mix(1 / total, matrices[index], 0, matrices[index]);
        }
    }

    // ρ → MρM with M = exp(G·I·dt/2τ), and then the dephasing that the signal does not show.
    private void Measure(int channel, double signal, double share)
    {
        var operation = Measured[channel];
        double half = share * Size[channel] * signal * tick / tauM[channel] / 2;
        double kept = Math.Pow(Coherence[channel], share);
        for (int index = 0; index < matrices.Length; index++)
        {
            var rho = Mix(Math.Cosh(half), matrices[index], Math.Sinh(half), Sandwich(operation, matrices[index], default));
            rho = Mix(Math.Cosh(half), rho, Math.Sinh(half), Sandwich(default, rho, operation));
            matrices[index] = Mix((1 + kept) / 2, rho, (1 - kept) / 2, Sandwich(operation, rho, operation));
        }
    }

    private static double Overlap(double[,] rho, Syndrome subspace) =>
        rho.Cast<double>().Zip(Projector(subspace).Cast<double>(), (a, b) => a * b).Sum();

    // An X error makes Z1Z2Z3Z4 negative, and a Z error X1X2X3X4.
    private static double[,] Projector(Syndrome subspace)
    {
        double[,] one = new double[16, 16];
        for (int ket = 0; ket < 16; ket++)
        {
            one[ket, ket] = 1;
        }

        var half = Mix(0.5, one, subspace is Syndrome.X or Syndrome.Y ? -0.5 : 0.5, Sandwich((0, 15), one, default));
        return Mix(0.5, half, subspace is Syndrome.Z or Syndrome.Y ? -0.5 : 0.5, Sandwich((15, 0), half, default));
    }

    // LρR† for Pauli strings, with Y as XZ.
    private static double[,] Sandwich((int X, int Z) left, double[,] rho, (int X, int Z) right)
    {
        double[,] result = new double[16, 16];
        for (int cell = 0; cell < 256; cell++)
        {
            var (row, column) = Math.DivRem(cell, 16);
            int sign = 1 - (2 * ((int.PopCount(row & left.Z) + int.PopCount(column & right.Z)) % 2));
            result[row ^ left.X, column ^ right.X] = sign * rho[row, column];
        }

        return result;
    }

    private static double[,] Mix(double a, double[,] first, double b, double[,] second)
    {
        double[,] result = new double[16, 16];
        for (int cell = 0; cell < 256; cell++)
        {
            result[cell / 16, cell % 16] = (a * first[cell / 16, cell % 16]) + (b * second[cell / 16, cell % 16]);
        }

        return result;
    }
}
