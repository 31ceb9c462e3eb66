using System.Numerics.Tensors;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Each channel's spectrum, as the cosine transform of its autocovariance up to a longest lag. Unlike a windowed periodogram it
/// is not blurred by short shots, and an offset or a slow drift falls into bin 0 alone.
/// </summary>
internal sealed class LagSpectrum
{
    private const int PieceSteps = 4096;

    private readonly double[][] sums;
    private readonly long[] counts;
    private readonly double[][] densities;

    public LagSpectrum(IEnumerable<(bool Starts, Signals Steps)> chunks, int channels, int lags)
    {
        Bins = lags;
        sums = [.. Enumerable.Range(0, channels).Select(_ => new double[lags + 1])];
        counts = new long[lags + 1];
        float[][] piece = [.. sums.Select(_ => new float[PieceSteps + Signals.MaxChunk])];
        int filled = 0;
        foreach (var (starts, steps) in chunks)
        {
            if (starts || filled >= PieceSteps)
            {
                Add(piece, filled);
                filled = 0;
            }

            for (int channel = 0; channel < channels; channel++)
            {
                steps[channel].CopyTo(piece[channel].AsSpan(filled));
            }

            filled += steps.Length;
        }

        Add(piece, filled);
        densities = [.. sums.Select(row => Enumerable.Range(0, Bins).Select(bin => Transform(row, bin)).ToArray())];
    }

    public int Bins { get; }

    public long Steps => counts[0];

    /// <summary>A bin scatters as the mean of this many periodograms does, independently of the others.</summary>
    public double Averages => 0.5 / Bins / counts.Average(count => 1.0 / count);

    /// <summary>White noise has its variance here.</summary>
    public double this[int channel, int bin] => densities[channel][bin];

    /// <summary>In radians a step.</summary>
    public double Frequency(int bin) => Math.PI * bin / Bins;

    private void Add(float[][] piece, int length)
    {
        for (int lag = 0; lag <= Bins && lag < length; lag++)
        {
            counts[lag] += length - lag;
            foreach (var (channel, row) in piece.Index())
            {
                sums[channel][lag] += TensorPrimitives.Dot(row.AsSpan(0, length - lag), row.AsSpan(lag, length - lag));
            }
        }
    }

    private double Transform(double[] row, int bin) => Enumerable.Range(0, Bins + 1)
        .Sum(lag => (lag == 0 || lag == Bins ? 1 : 2) * row[lag] / counts[lag] * Math.Cos(lag * Frequency(bin)));
}
