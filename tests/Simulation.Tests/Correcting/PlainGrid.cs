using System.Numerics;

namespace SyndromeMonitor.Simulation.Tests;

/// <summary>
/// Nine qubits as 512 real amplitudes, with qubit n as bit n − 1. It knows nothing of gauge qubits or of Pauli frames.
/// </summary>
internal sealed class PlainGrid
{
    public const int Z = 0;
    public const int X = 1;
    private const int Size = 512;
    private const int FirstRow = 0b000_000_111;
    private const int FirstColumn = 0b001_001_001;

    // The qubits under the six operators of each side.
    private static readonly int[][] Pairs = [Masks(14, 25, 36, 47, 58, 69), Masks(12, 45, 78, 23, 56, 89)];

    // For each side and each state of its basis, a bit for each operator that is −1.
    private static readonly int[][] Patterns =
        [.. Pairs.Select(side => Enumerable.Range(0, Size).Select(ket => Parities(side, ket)).ToArray())];

    private double[] psi = new double[Size];
    private double[] spare = new double[Size];
    private int basis = Z;

    /// <summary>Each column is 000 + 111, and the logical qubit has Z = 0.8 and X = 0.6.</summary>
    public PlainGrid()
    {
        for (int columns = 0; columns < 8; columns++)
        {
            psi[columns * FirstColumn] = Math.Sqrt(IsOdd(columns) ? 0.1 : 0.9) / 2;
        }
    }

    /// <summary>The operators of one side whose sign an error changes.</summary>
    public static int Anticommuting(int side, PauliError error) =>
        error.Kind == (side == Z ? Syndrome.Z : Syndrome.X) ? 0 : Parities(Pairs[side], 1 << (error.Qubit - 1));

    /// <summary>Born's probability of each of the 64 patterns of one side's operators.</summary>
    public double[] Probabilities(int side)
    {
        Turn(side);
        var weights = new double[64];
        for (int ket = 0; ket < Size; ket++)
        {
            weights[Patterns[side][ket]] += psi[ket] * psi[ket];
        }

        return weights;
    }

    /// <summary>Applies exp(Σ evidence · operator / 2), as the outcomes of ideal detectors do.</summary>
    public void Update(int side, double[] evidence)
    {
        Turn(side);
        var factors = new double[64];
        factors[0] = 1;
        for (int place = 0; place < 6; place++)
        {
            double factor = Math.Exp(-evidence[place]);
            for (int lower = 0; lower < 1 << place; lower++)
            {
                factors[lower | (1 << place)] = factors[lower] * factor;
            }
        }

        for (int ket = 0; ket < Size; ket++)
        {
            psi[ket] *= factors[Patterns[side][ket]];
        }

        Normalise();
    }

    public void Apply(PauliError error)
    {
        Turn(Z);
        int bit = 1 << (error.Qubit - 1);
        for (int ket = 0; ket < Size; ket++)
        {
            double sign = error.Kind != Syndrome.X && (ket & bit) != 0 ? -1 : 1;
            spare[error.Kind == Syndrome.Z ? ket : ket ^ bit] = sign * psi[ket];
        }

        (psi, spare) = (spare, psi);
    }

    /// <summary>Amplitude damping of one qubit, by one of its two Kraus operators.</summary>
    public void Damp(int qubit, double loss, System.Random random)
    {
        Turn(Z);
        int bit = 1 << (qubit - 1);
        double excited = 0;
        for (int ket = bit; ket < Size; ket = (ket + 1) | bit)
        {
            excited += psi[ket] * psi[ket];
        }

        bool jumps = random.NextDouble() < loss * excited;
        double scale = 1 / Math.Sqrt(jumps ? excited : 1 - (loss * excited));
        double kept = jumps ? 0 : Math.Sqrt(1 - loss) * scale;
        for (int ket = bit; ket < Size; ket = (ket + 1) | bit)
        {
            psi[ket ^ bit] = scale * (jumps ? psi[ket] : psi[ket ^ bit]);
            psi[ket] *= kept;
        }
    }

    /// <summary>Looks up the one error that explains the stabilizers, which must be sharp, and reads the logical qubit.</summary>
    public (Syndrome Seen, Syndrome Logical) Decode()
    {
        var (seenX, flipsZ) = Vote(Z, FirstRow, FirstRow << 3, FirstRow << 6);
        var (seenZ, flipsX) = Vote(X, FirstColumn, FirstColumn << 1, FirstColumn << 2);
        return ((seenX ? Syndrome.X : 0) | (seenZ ? Syndrome.Z : 0), (flipsZ ? Syndrome.X : 0) | (flipsX ? Syndrome.Z : 0));
    }

    /// <summary>The mean of a product of Z, or of X, on some qubits.</summary>
    public double Expectation(int side, int qubits)
    {
        Turn(side);
        return psi.Select((amplitude, ket) => amplitude * amplitude * (IsOdd(ket & qubits) ? -1 : 1)).Sum();
    }

    private static int[] Masks(params int[] pairs) => [.. pairs.Select(pair => (1 << (pair / 10 - 1)) | (1 << (pair % 10 - 1)))];

    private static bool IsOdd(int bits) => BitOperations.PopCount((uint)bits) % 2 == 1;

    private static int Parities(int[] masks, int ket) => masks.Select((mask, place) => IsOdd(mask & ket) ? 1 << place : 0).Sum();

    private (bool Seen, bool Flipped) Vote(int side, int first, int second, int third)
    {
        bool upper = Expectation(side, first | second) < 0;
        bool lower = Expectation(side, second | third) < 0;
        return (upper || lower, Expectation(side, first) < 0 != (upper && !lower));
    }

    // A Hadamard on each qubit. Each round takes the lowest bit and puts it highest.
    private void Turn(int side)
    {
        for (int round = 0; round < 9 && side != basis; round++)
        {
            double[] from = psi;
            double[] to = spare;
            for (int ket = 0; ket < Size / 2; ket++)
            {
                to[ket] = (from[2 * ket] + from[(2 * ket) + 1]) * 0.7071067811865476;
                to[ket + (Size / 2)] = (from[2 * ket] - from[(2 * ket) + 1]) * 0.7071067811865476;
            }

            (psi, spare) = (spare, psi);
        }

        basis = side;
    }

    private void Normalise()
    {
        double norm = 0;
        foreach (double amplitude in psi)
        {
            norm += amplitude * amplitude;
        }

        double scale = 1 / Math.Sqrt(norm);
        foreach (ref double amplitude in psi.AsSpan())
        {
            amplitude *= scale;
        }
    }
}
