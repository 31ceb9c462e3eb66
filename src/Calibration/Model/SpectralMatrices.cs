using System.Numerics;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Calibration;

/// <summary>Algebra on arrays of Hermitian 4 × 4 matrices, one for each bin and each stored row by row.</summary>
internal static class SpectralMatrices
{
    /// <summary>W for each matrix: the inverse of its Cholesky factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex[] Whiteners(Complex[] matrices)
    {
        var whiteners = new Complex[matrices.Length];
        Span<Complex> factor = stackalloc Complex[16];
        for (int start = 0; start < matrices.Length; start += 16)
        {
            var inverse = whiteners.AsSpan(start, 16);
            for (int row = 0; row < 4; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    var rest = matrices[start + (4 * row) + column];
                    for (int k = 0; k < column; k++)
                    {
                        rest -= factor[(4 * row) + k] * Complex.Conjugate(factor[(4 * column) + k]);
                    }

                    factor[(4 * row) + column] = row == column ? Math.Sqrt(rest.Real) : rest / factor[5 * column].Real;
                }

                for (int column = 0; column <= row; column++)
                {
                    Complex rest = row == column ? 1 : 0;
                    for (int k = column; k < row; k++)
                    {
                        rest -= factor[(4 * row) + k] * inverse[(4 * k) + column];
                    }

                    inverse[(4 * row) + column] = rest / factor[5 * row].Real;
                }
            }
        }

        return whiteners;
    }

    /// <summary>W·(a − b)·Wᴴ for each bin. Real parts stand below the diagonal, and imaginary parts above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Whiten(Complex[] whiteners, Complex[] a, Complex[] b, double scale = 1)
    {
        double[] numbers = new double[a.Length];
        Span<Complex> half = stackalloc Complex[4];
        for (int start = 0; start < a.Length; start += 16)
        {
            for (int row = 0; row < 4; row++)
            {
                half.Clear();
                for (int at = 0; at < 4 * (row + 1); at++)
                {
                    half[at % 4] += whiteners[start + (4 * row) + (at / 4)] * (a[start + at] - b[start + at]);
                }

                for (int column = 0; column <= row; column++)
                {
                    Complex sum = 0;
                    for (int k = 0; k <= column; k++)
                    {
                        sum += half[k] * Complex.Conjugate(whiteners[start + (4 * column) + k]);
                    }

                    sum *= row == column ? scale : scale * Math.Sqrt(2);
                    numbers[start + (4 * column) + row] = sum.Imaginary;
                    numbers[start + (4 * row) + column] = sum.Real;
                }
            }
        }

        return numbers;
    }
}
