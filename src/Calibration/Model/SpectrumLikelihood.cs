using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static SyndromeMonitor.Calibration.SpectralMatrices;

namespace SyndromeMonitor.Calibration;

/// <summary>The spectra of a part of the time.</summary>
/// <param name="Share">How large a part.</param>
/// <param name="Flipped">For how much of it each pair is known to be flipped.</param>
/// <param name="At">By bin, row and column.</param>
internal sealed record SpectrumPart(double Share, PerPair Flipped, Func<int, int, int, Complex> At);

/// <summary>
/// Whittle's likelihood of a model, given measured spectra. Its residuals are whitened by the model, 16 numbers a bin and part.
/// </summary>
/// <param name="spectrum">Of all the time.</param>
/// <param name="bins">Those to fit.</param>
/// <param name="parts">The same, by subspace with the code space first; or as one part, if the errors are unknown.</param>
internal sealed class SpectrumLikelihood(CrossSpectrum spectrum, int[] bins, SpectrumPart[] parts)
{
    private readonly Complex[] measured = [.. parts.SelectMany(part => Matrices(bins, part.At))];

    // The square root of each part's share, for each of its numbers.
    private readonly double[] weights = [.. parts.SelectMany(part => Enumerable.Repeat(Math.Sqrt(part.Share), 16 * bins.Length))];

    public CrossSpectrum Spectrum => spectrum;

    public IReadOnlyList<int> Bins => bins;

    /// <summary>The first part, in which neither pair is flipped.</summary>
    public SpectrumPart CodeSpace => parts[0];

    /// <summary>The model's matrix at each bin, as the window blurs it unless a derivative is all that is wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex[] Predict(RigModel model, bool blurred = true)
    {
        var matrices = new Complex[16 * bins.Length];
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
        Complex[] predicted = PredictParts(model);
        Complex[] whiteners = Whiteners(predicted);
        double[] residuals = Whiten(whiteners, measured, predicted);
        double sum = 0;
        for (int at = 0; at < residuals.Length; at += 16)
        {
            for (int diagonal = at; diagonal < at + 16; diagonal += 5)
            {
                sum += weights[at] * weights[at] * (residuals[diagonal] - (2 * Math.Log(whiteners[diagonal].Real)));
            }
        }

        return 2 * spectrum.Weight * sum;
    }

    /// <summary>Relative residuals, weighted by their parts.</summary>
    public double[] Residuals(RigModel model)
    {
        var predicted = PredictParts(model);
        return Weighted(Whiten(Whiteners(predicted), measured, predicted));
    }

    /// <summary>Those of the parts together. Each has a variance of 1/segments if the model is right.</summary>
    public double[] ResidualsOfWhole(RigModel model)
    {
        var flipped = PerPair.From(pair => parts.Sum(part => part.Share * part.Flipped[pair]));
        var predicted = Predict(model.WithFlipped(flipped));
        return Whiten(Whiteners(predicted), [.. Matrices(bins, (bin, row, column) => spectrum[bin, row, column])], predicted);
    }

    /// <summary>How the residuals fall with each of these parameters.</summary>
    public double[][] Slopes(RigModel model, int[] parameters)
    {
        const double Step = 1e-6;
        Complex[] whiteners = Whiteners(PredictParts(model));
        Complex[] here = PredictParts(model, blurred: false);
        return [.. parameters.Select(parameter => Weighted(Whiten(
            whiteners, PredictParts(model.With(parameter, model.Values[parameter] + Step), blurred: false), here, 1 / Step)))];
    }

    private static IEnumerable<Complex> Matrices(int[] bins, Func<int, int, int, Complex> value) =>
        bins.SelectMany(bin => Enumerable.Range(0, 16).Select(at => value(bin, at / 4, at % 4)));

    private Complex[] PredictParts(RigModel model, bool blurred = true)
    {
        var matrices = new Complex[measured.Length];
        foreach (var (index, part) in parts.Index())
        {
            Predict(model.WithFlipped(part.Flipped), blurred).CopyTo(matrices, 16 * bins.Length * index);
        }

        return matrices;
    }

    private double[] Weighted(double[] residuals)
    {
        TensorPrimitives.Multiply<double>(residuals, weights, residuals);
        return residuals;
    }
}
