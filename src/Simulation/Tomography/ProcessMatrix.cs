using System.Numerics;

namespace SyndromeMonitor.Simulation;

/// <summary>χ of the logical qubit, with trace 1: the process is ρ → Σ χ[m, n]·σm·ρ·σn.</summary>
internal sealed class ProcessMatrix
{
    // 1, X, Y and Z, in the order of a tomogram's components.
    private static readonly Complex[][,] Sigma =
    [
        new Complex[,] { { 1, 0 }, { 0, 1 } },
        new Complex[,] { { 0, 1 }, { 1, 0 } },
        new Complex[,] { { 0, -Complex.ImaginaryOne }, { Complex.ImaginaryOne, 0 } },
        new Complex[,] { { 1, 0 }, { 0, -1 } },
    ];

    // What becomes of σj is the sum over i of transfer[i, j]·σi.
    private readonly double[,] transfer = new double[4, 4];

    public ProcessMatrix(Tomogram tomogram)
    {
        for (int component = 0; component < 4; component++)
        {
            double Output(int input) => tomogram[input, component] / tomogram.Success;
            double mixed = (Output(1) + Output(2)) / 2;
            transfer[component, 0] = mixed;
            transfer[component, 1] = Output(1) - mixed;
            transfer[component, 2] = Output(3) - mixed;
            transfer[component, 3] = Output(0) - mixed;
        }
    }

    /// <summary>The element for two Pauli operators, where <see cref="Syndrome.None"/> is the identity.</summary>
    public Complex this[Syndrome left, Syndrome right]
    {
        get
        {
            Complex sum = 0;
            for (int i = 0; i < 4; i++)
            {
                for (int j = 0; j < 4; j++)
                {
                    sum += transfer[i, j] * TraceOfProduct(Matrix(left), Sigma[i], Matrix(right), Sigma[j]);
                }
            }

            return sum / 8;
        }
    }

    private static Complex[,] Matrix(Syndrome pauli) => pauli switch
    {
        Syndrome.None => Sigma[0],
        Syndrome.X => Sigma[1],
        Syndrome.Y => Sigma[2],
        _ => Sigma[3],
    };

    private static Complex TraceOfProduct(Complex[,] first, Complex[,] second, Complex[,] third, Complex[,] fourth)
    {
        Complex sum = 0;
        for (int indices = 0; indices < 16; indices++)
        {
            int a = indices & 1;
            int b = (indices >> 1) & 1;
            int c = (indices >> 2) & 1;
            int d = indices >> 3;
            sum += first[a, b] * second[b, c] * third[c, d] * fourth[d, a];
        }

        return sum;
    }
}
