using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using SyndromeMonitor.Filters;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// All that the likelihood needs of a recording, if flips fall only between slices of a few steps: each slice's sum at every lag,
/// and the products of the lags over the whole. So a round of the fit costs by the slice, and not by the tick.
/// </summary>
internal sealed class ParitySlices
{
    /// <summary>A step and those that predict it.</summary>
    public const int Lags = Order + 1;

    // A longer sum of floats would lose digits.
    private const int LongestSum = 4096;

    private readonly List<float>[] sums = [[], []];
    private readonly List<int> starts = [0];

    /// <param name="reader">The recording.</param>
    /// <param name="input">Makes its steps.</param>
    /// <param name="stretches">What to read.</param>
    /// <param name="length">The steps in a slice.</param>
    /// <param name="padded">Makes up a past for each stretch. Otherwise its first steps only serve as one.</param>
    public ParitySlices(StretchReader reader, InputSettings input, Stretch[] stretches, int length, bool padded = false)
    {
        Length = length;
        Ticks = length * input.Decimate;
        var steps = new Slices(reader.Steps(input, stretches), Channels);
        for (int stretch = 0; stretch < steps.Stretches; stretch++)
        {
            int slices = Math.Max(0, steps[0, stretch].Length - (padded ? 0 : Order)) / length;
            for (int channel = 0; channel < Channels && slices > 0; channel++)
            {
                var row = steps[channel, stretch];
                Add(channel, padded ? [.. Enumerable.Repeat(row[0], Order), .. row] : row, slices);
            }

            starts.AddRange(slices > 0 ? [Count + slices] : []);
            Longest = Math.Max(Longest, slices);
        }
    }

    /// <summary>The steps in a slice.</summary>
    public int Length { get; }

    /// <summary>The ticks in a slice.</summary>
    public int Ticks { get; }

    public int Count => starts[^1];

    public long Steps => (long)Count * Length;

    public int Shots => starts.Count - 1;

    /// <summary>The slices in the longest shot.</summary>
    public int Longest { get; }

    /// <summary>By channel, the sums of the products of each two lags, with a constant 1 as the last of them.</summary>
    public Matrix<double>[] Products { get; } =
        [.. Enumerable.Range(0, Channels).Select(_ => CreateMatrix.Dense<double>(Lags + 1, Lags + 1))];

    /// <summary>A shot's slices, counted through the recording.</summary>
    public (int First, int End) Of(int shot) => (starts[shot], starts[shot + 1]);

    /// <summary>That slice of every shot which is long enough, counted through the recording.</summary>
    public IEnumerable<int> At(int slice) =>
        Enumerable.Range(0, Shots).Where(shot => starts[shot] + slice < starts[shot + 1]).Select(shot => starts[shot] + slice);

    /// <summary><see cref="Lags"/> numbers for each slice.</summary>
    public ReadOnlySpan<float> Sums(int channel) => CollectionsMarshal.AsSpan(sums[channel]);

    /// <summary>Each slice's whitened mean, on the scale where the model's levels are ±1.</summary>
    public double[] Whitened(ParityModel model, int channel) =>
        Centred(model, channel, 1 / (Length * model.Shrink(channel) * model.Gain(channel)), new double[Count]);

    /// <summary>Fills in each slice's whitened sum, less the offset's share, times a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Centred(ParityModel model, int channel, double factor, double[] values)
    {
        double[] weights = model.Weights(channel);
        double offset = Length * model.Shrink(channel) * model.Offset(channel);
        var all = Sums(channel);
        for (int slice = 0; slice < values.Length; slice++)
        {
            double sum = all[slice * Lags] - offset;
            for (int lag = 1; lag < Lags; lag++)
            {
                sum -= weights[lag - 1] * all[(slice * Lags) + lag];
            }

            values[slice] = factor * sum;
        }

        return values;
    }

    private static double Dot(ReadOnlySpan<float> one, ReadOnlySpan<float> other)
    {
        double sum = 0;
        for (int first = 0; first < one.Length; first += LongestSum)
        {
            int count = Math.Min(LongestSum, one.Length - first);
            sum += TensorPrimitives.Dot(one.Slice(first, count), other.Slice(first, count));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int channel, ReadOnlySpan<float> row, int slices)
    {
        int steps = slices * Length;
        Span<double> totals = stackalloc double[Lags];
        for (int at = 0; at < slices * Lags; at++)
        {
            float sum = 0;
            foreach (float step in row.Slice(Order + (at / Lags * Length) - (at % Lags), Length))
            {
                sum += step;
            }

            sums[channel].Add(sum);
            totals[at % Lags] += sum;
        }

        var products = Products[channel];
        products[Lags, Lags] += steps;
        for (int lag = 0; lag < Lags; lag++)
        {
            products[Lags, lag] = products[lag, Lags] += totals[lag];
            for (int other = lag; other < Lags; other++)
            {
                products[lag, other] += Dot(row.Slice(Order - lag, steps), row.Slice(Order - other, steps));
                products[other, lag] = products[lag, other];
            }
        }
    }
}
