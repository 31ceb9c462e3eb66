using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>What a model expects the hidden flips to have been, as far as the next round of the fit depends on it.</summary>
internal sealed class ParityCounts(ParitySlices slices)
{
    /// <summary>The rows of <see cref="Products"/> after the lags.</summary>
    public const int Constant = ParitySlices.Lags;
    public const int Sign = Constant + 1;

    /// <summary>The first moves of the shots, by move.</summary>
    public PerState[] Started { get; } = new PerState[Moves];

    /// <summary>The same at the injection.</summary>
    public PerState[] Injected { get; } = new PerState[Moves];

    /// <summary>The same everywhere else.</summary>
    public PerState[] Moved { get; } = new PerState[Moves];

    /// <summary>The flips before each slice of a shot, summed over the shots.</summary>
    public double[] FlipsAt { get; } = new double[slices.Longest];

    /// <summary>By channel, the sums of the products of each two of: the lags, a constant 1, and the parity.</summary>
    public Matrix<double>[] Products { get; } = new Matrix<double>[Channels];

    public double LogLikelihood { get; private set; }

    /// <summary>How often a move was made while a qubit held a bit, or either for null. The injection is left out.</summary>
    public double Made(int move, int qubit, int? bit) => Enumerable.Range(0, States)
        .Where(state => bit is null || ((state >> qubit) & 1) == bit).Sum(state => Moved[move][state]);

    public void Close(ParityModel model, double[][] parities, double logOdds)
    {
        LogLikelihood = logOdds;
        for (int channel = 0; channel < Channels; channel++)
        {
            // The log odds hold the products with the parity already.
            var products = Products[channel] = slices.Products[channel].Resize(Sign + 1, Sign + 1);
            products[Sign, Sign] = slices.Steps;
            LogLikelihood += OfNoise(model, channel);
            double[] row = WithParity(slices.Sums(channel), parities[channel]);
            products.SetRow(Sign, row);
            products.SetColumn(Sign, row);
        }
    }

    /// <summary>The moves' share of the log likelihood of any model, if the flips were these.</summary>
    public double OfMoves(ParityModel model)
    {
        static double Of(PerState[] counts, Func<int, double[]> chances) => Enumerable.Range(0, States)
            .Sum(state => chances(state).Select((chance, move) => counts[move][state] * Math.Log(chance)).Sum());
        return Of(Moved, model.ChancesFrom)
            + Of(Started, _ => model.Chances(Starts)) + Of(Injected, _ => model.Chances(Injections));
    }

    /// <summary>A channel's share of it.</summary>
    public double OfNoise(ParityModel model, int channel) =>
        -((slices.Steps * Math.Log(model.Variance(channel))) + (Squares(model, channel) / model.Variance(channel))) / 2;

    /// <summary>The sum of the squares of the white noise that a model leaves.</summary>
    public double Squares(ParityModel model, int channel)
    {
        double shrink = model.Shrink(channel);
        var terms = CreateVector.Dense<double>(
            [-1, .. model.Weights(channel), shrink * model.Offset(channel), shrink * model.Gain(channel)]);
        return terms * Products[channel] * terms;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] WithParity(ReadOnlySpan<float> sums, double[] parities)
    {
        double[] row = new double[Sign + 1];
        for (int slice = 0; slice < parities.Length; slice++)
        {
            for (int lag = 0; lag < ParitySlices.Lags; lag++)
            {
                row[lag] += parities[slice] * sums[(slice * ParitySlices.Lags) + lag];
            }

            row[Constant] += parities[slice] * slices.Length;
        }

        row[Sign] = slices.Steps;
        return row;
    }
}
