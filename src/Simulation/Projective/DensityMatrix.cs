using System.Numerics;

namespace SyndromeMonitor.Simulation;

/// <summary>The unnormalised density matrix of the four qubits. Operators act by permuting elements and flipping signs.</summary>
internal sealed class DensityMatrix
{
    private readonly Complex[] elements;

    private DensityMatrix(Func<int, int, Complex> element) =>
        elements = [.. Enumerable.Range(0, 256).Select(index => element(index / 16, index % 16))];

    public Complex this[int row, int column] => elements[16 * row + column];

    public static DensityMatrix Encoded(Complex alpha, Complex beta)
    {
        var amplitudes = new Complex[16];
        amplitudes[0] = alpha;
        amplitudes[PauliString.Bit(1)] = beta;
        return new DensityMatrix((row, column) => amplitudes[row] * Complex.Conjugate(amplitudes[column]))
            .Through(EncodingCircuit.Encode);
    }

    public DensityMatrix Decoded() => Through(EncodingCircuit.Decode);

    /// <summary>Measures two commuting gauge operators projectively, and keeps the outcomes ++ and −−.</summary>
    public DensityMatrix KeepEqualOutcomes(PauliString first, PauliString second)
    {
        PauliString parity = first * second;
        var even = new DensityMatrix((row, column) =>
            (this[row, column] + Between(parity, default, row, column) + Between(default, parity, row, column)
                + Between(parity, parity, row, column)) / 4);
        return new DensityMatrix((row, column) => (even[row, column] + even.Between(first, first, row, column)) / 2);
    }

    /// <summary>Solves the Lindblad equation by its Taylor series, in steps short enough for that to converge at once.</summary>
    public DensityMatrix Decohere(NoiseModel noise, double time)
    {
        double total = PauliError.All.Sum(noise.Rate) + noise.Relaxation.Sum;
        int steps = (int)Math.Ceiling(total * time * 2);
        DensityMatrix rho = this;
        for (int step = 0; step < steps; step++)
        {
            DensityMatrix term = rho;
            for (int order = 1; term.elements.Any(element => element.Magnitude > 1e-18); order++)
            {
                term = term.Change(noise, time / steps / order);
                rho = rho.Plus(term);
            }
        }

        return rho;
    }

    private DensityMatrix Plus(DensityMatrix other) => new((row, column) => this[row, column] + other[row, column]);

    /// <summary>The Lindbladian applied to ρ, times the time.</summary>
    private DensityMatrix Change(NoiseModel noise, double time)
    {
        var errors = PauliError.All.Select(error => (error.Operator, Rate: noise.Rate(error)))
            .Where(error => error.Rate > 0).ToArray();
        return new DensityMatrix((row, column) =>
        {
            Complex rate = 0;
            foreach (var error in errors)
            {
                rate += error.Rate * (Between(error.Operator, error.Operator, row, column) - this[row, column]);
            }

            for (int qubit = 1; qubit <= 4; qubit++)
            {
                int bit = PauliString.Bit(qubit);
                Complex gained = ((row | column) & bit) == 0 ? this[row | bit, column | bit] : 0;
                rate += noise.Relaxation[qubit - 1] * (gained - this[row, column] * ((row & bit) + (column & bit)) / (2 * bit));
            }

            return rate * time;
        });
    }

    /// <summary>An element of left·ρ·right†.</summary>
    private Complex Between(PauliString left, PauliString right, int row, int column) =>
        left.Sign(row ^ left.XBits) * right.Sign(column ^ right.XBits) * this[row ^ left.XBits, column ^ right.XBits];

    /// <summary>U·ρ·U†, as U·(U·ρ)† since ρ is Hermitian.</summary>
    private DensityMatrix Through(Action<Span<double>> circuit) => AdjointOfProduct(circuit).AdjointOfProduct(circuit);

    private DensityMatrix AdjointOfProduct(Action<Span<double>> circuit)
    {
        double[][] Columns(Func<Complex, double> part) => [.. Enumerable.Range(0, 16).Select(column =>
        {
            double[] amplitudes = [.. Enumerable.Range(0, 16).Select(row => part(this[row, column]))];
            circuit(amplitudes);
            return amplitudes;
        })];

        double[][] real = Columns(element => element.Real);
        double[][] imaginary = Columns(element => element.Imaginary);
        return new DensityMatrix((row, column) => new Complex(real[row][column], -imaginary[row][column]));
    }
}
