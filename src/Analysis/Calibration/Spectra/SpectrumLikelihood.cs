using System.Numerics;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Analysis.Calibration;

/// <summary>
/// Whittle's likelihood of a model, given measured spectra. Its residuals are whitened by the model, 16 numbers a bin.
/// </summary>
internal sealed class SpectrumLikelihood(CrossSpectrum spectrum, int[] bins)
{
    private readonly Complex[] measured =
        [.. bins.SelectMany(bin => Enumerable.Range(0, 16).Select(at => spectrum[bin, at / 4, at % 4]))];

    public CrossSpectrum Spectrum => spectrum;

    public IReadOnlyList<int> Bins => bins;

    /// <summary>The model's matrix at each bin, as the window blurs it unless a derivative is all that is wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex[] Predict(RigModel model, bool blurred = true)
    {
        var matrices = new Complex[measured.Length];
        Span<Complex> above = stackalloc Complex[16];
        for (int index = 0; index < bins.Length; index++)
        {
            var matrix = matrices.AsSpan(16 * index, 16);
            model.Spectrum(spectrum.Frequency(bins[index]) - (blurred ? spectrum.Blur : 0), matrix);
            if (blurred)
            {
                model.Spectrum(spectrum.Frequency(bins[index]) + spectrum.Blur, above);
                for (int at = 0; at < 16; at++)
                {
                    matrix[at] = (matrix[at] + above[at]) * 0.5;
                }
            }
        }

        return matrices;
    }

    /// <summary>−2 ln L up to a constant, which differences make χ² of. NaN for an impossible model.</summary>
    public double Deviance(RigModel model)
    {
        Complex[] predicted = Predict(model), whiteners = Whiteners(predicted);
        double[] residuals = Whiten(whiteners, measured, predicted);
        double sum = 0;
        for (int at = 0; at < residuals.Length; at += 16)
        {
            for (int diagonal = at; diagonal < at + 16; diagonal += 5)
            {
                sum += residuals[diagonal] - (2 * Math.Log(whiteners[diagonal].Real));
            }
        }

        return 2 * spectrum.Weight * sum;
    }

    /// <summary>Relative residuals. Each has a variance of 1/segments if the model is right.</summary>
    public double[] Residuals(RigModel model)
    {
        var predicted = Predict(model);
        return Whiten(Whiteners(predicted), measured, predicted);
    }

    /// <summary>How the residuals fall with each of these parameters.</summary>
    public double[][] Slopes(RigModel model, int[] parameters)
    {
        const double Step = 1e-6;
        Complex[] whiteners = Whiteners(Predict(model)), here = Predict(model, blurred: false);
        return [.. parameters.Select(parameter =>
            Whiten(whiteners, Predict(model.With(parameter, model.Values[parameter] + Step), blurred: false), here, 1 / Step))];
    }

    // The inverse of each matrix's Cholesky factor.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex[] Whiteners(Complex[] matrices)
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

    // W·(a − b)·Wᴴ for each bin. Real parts stand below the diagonal, and imaginary parts above it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Whiten(Complex[] whiteners, Complex[] a, Complex[] b, double scale = 1)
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
                    (numbers[start + (4 * column) + row], numbers[start + (4 * row) + column]) = (sum.Imaginary, sum.Real);
                }
            }
        }

        return numbers;
    }
}
