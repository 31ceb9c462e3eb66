using MathNet.Numerics.LinearAlgebra;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>The model that best explains given counts, under weak priors: the maximisation step of the fit.</summary>
/// <param name="Held">The channels whose gain is not fitted.</param>
/// <param name="UsualRate">The flips in a slice towards which each rate is drawn, with the weight of half a flip.</param>
internal sealed record ParityUpdate(ChannelSet Held, double UsualRate)
{
    // Shots that are added to each move of the start and of the injection, so that none is impossible.
    private const double PriorShots = 0.05;
    private const double PriorFlips = 0.5;

    /// <summary>The places of the parameters that are fitted.</summary>
    public int[] Free(ParityModel model) =>
    [
        .. Enumerable.Range(0, Downs).Except(Held.Members.Select(GainAt)),
        .. model.IsDirected ? Enumerable.Range(Downs, Qubits) : [],
        .. Enumerable.Range(Starts, model.InjectedAt is null ? Qubits : 2 * Qubits),
    ];

    public double LogPrior(ParityModel model)
    {
        var rates = Enumerable.Range(Ups, model.IsDirected ? 2 * Qubits : Qubits).Select(place => model.Values[place]);
        return (PriorFlips * rates.Sum(logRate => logRate - (Math.Exp(logRate) / UsualRate)))
            + (PriorShots * model.Chances(Starts).Concat(model.Chances(Injections)).Sum(Math.Log));
    }

    public ParityModel Next(ParityModel model, ParityCounts counts)
    {
        for (int channel = 0; channel < Channels; channel++)
        {
            model = Regress(model, channel, counts.Products[channel]);
            double steps = counts.Products[channel][ParityCounts.Sign, ParityCounts.Sign];
            model = model.With((VarianceAt(channel), Math.Log(counts.Squares(model, channel) / steps)));
        }

        for (int qubit = 0; qubit < Qubits; qubit++)
        {
            double Rate(int bit)
            {
                int? held = model.IsDirected ? bit : null;
                double flips = counts.Made(qubit + 1, qubit, held) + PriorFlips;
                return Math.Log(flips / (counts.Made(0, qubit, held) + (PriorFlips / UsualRate)));
            }

            double Odds(PerState[] moves) => Math.Log((moves[qubit + 1].Sum + PriorShots) / (moves[0].Sum + PriorShots));
            model = model.With(
                (Ups + qubit, Rate(0)), (Downs + qubit, Rate(1)),
                (Starts + qubit, Odds(counts.Started)), (Injections + qubit, Odds(counts.Injected)));
        }

        return model;
    }

    // Each step on those before it, a constant and the parity. A held gain's signal is taken off all the lags instead.
    private ParityModel Regress(ParityModel model, int channel, Matrix<double> products)
    {
        bool held = Held.Contains(channel);
        var change = CreateMatrix.DenseIdentity<double>(products.RowCount);
        for (int lag = 0; lag < ParitySlices.Lags && held; lag++)
        {
            change[lag, ParityCounts.Sign] = -model.Gain(channel);
        }

        products = change * products * change.Transpose();
        int terms = held ? ParityCounts.Constant : ParityCounts.Sign;
        var slopes = products.SubMatrix(1, terms, 1, terms).Solve(products.Column(0, 1, terms));
        double shrink = 1 - slopes.Take(Order).Sum();
        return model
            .With(slopes.Take(Order).Select((weight, lag) => (WeightsAt(channel) + lag, weight)))
            .With((OffsetAt(channel), slopes[Order] / shrink))
            .With((GainAt(channel), held ? model.Gain(channel) : slopes[Order + 1] / shrink));
    }
}
