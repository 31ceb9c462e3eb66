using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace SyndromeMonitor.Calibration;

/// <summary>The likeliest model with some parameters free and the rest at 0, by Fisher scoring with Levenberg's damping.</summary>
internal sealed class ModelFit
{
    // A parameter must lower the deviance by about this much to be worth having.
    private const double PriceOfAParameter = 5;
    private const int MostRounds = 30;
    private Matrix<double> information;

    public ModelFit(SpectrumLikelihood likelihood, RigModel start, IEnumerable<int> free)
    {
        Likelihood = likelihood;
        Free = [.. free.Distinct().Order()];
        Model = start.With(start.Values.Select((value, parameter) => Free.Contains(parameter) ? value : 0));
        Deviance = Cost(Model);
        double damping = 1e-5;
        double weight = likelihood.Spectrum.Weight;
        for (int round = 0; ; round++)
        {
            double[] residuals = likelihood.Residuals(Model);
            double[][] slopes = likelihood.Slopes(Model, Free);
            information = Information(slopes);
            var pull = Vector<double>.Build.Dense(Free.Length, row =>
                (weight * TensorPrimitives.Dot<double>(slopes[row], residuals))
                - (Stiffness(Free[row]) * Expected(Model, Free[row])));

            double gained = 0;
            for (; gained == 0 && damping < 1e6; damping = Math.Max(1e-7, damping * (gained > 0 ? 0.1 : 10)))
            {
                var step = Step(pull, damping);
                var trial = Model.With(Model.Values.Select(
                    (value, parameter) => value + (Array.IndexOf(Free, parameter) is >= 0 and var at ? step[at] : 0)));
                if (Cost(trial) is var cost && cost < Deviance)
                {
                    gained = Deviance - cost;
                    Model = trial;
                    Deviance = cost;
                }
            }

            if ((gained < 0.1 && damping is < 1e-4 or >= 1e6) || round == MostRounds)
            {
                break;
            }
        }
    }

    public SpectrumLikelihood Likelihood { get; }

    public RigModel Model { get; }

    public int[] Free { get; }

    public double Deviance { get; }

    /// <summary>Lower is better, between models with different parameters too.</summary>
    public double Score => double.IsNaN(Deviance) ? double.PositiveInfinity : Deviance + (PriceOfAParameter * Free.Length);

    /// <summary>How far the spectra are from the model beyond their noise, as a fraction of themselves.</summary>
    public double Misfit
    {
        get
        {
            double[] residuals = Likelihood.ResidualsOfWhole(Model);
            double noise = (1.06 + (7 / Math.Sqrt(residuals.Length))) / Likelihood.Spectrum.Segments;
            return Math.Sqrt(Math.Max(0, residuals.Average(residual => residual * residual) - noise));
        }
    }

    public ModelFit With(params IEnumerable<int> more) => new(Likelihood, Model, Free.Concat(more));

    public ModelFit Without(params IEnumerable<int> fewer) => new(Likelihood, Model, Free.Except(fewer));

    /// <summary>Any function of the model, with the error that the fit leaves it.</summary>
    public Measured Measure(Func<RigModel, double> quantity)
    {
        const double Nudge = 1e-6;
        double value = quantity(Model);
        var slope = Vector<double>.Build.Dense(
            Free.Length, at => (quantity(Model.With(Free[at], Model.Values[Free[at]] + Nudge)) - value) / Nudge);
        return new Measured(value, Math.Sqrt(slope * information.Solve(slope)));
    }

    /// <summary>
    /// Widens the errors to those of a recording in which each pair's sign is known only this well, from 0 to 1. The fit itself
    /// takes the split among the subspaces as data, though that rests on the model in turn.
    /// </summary>
    public void AllowForDoubt(PerPair certainty)
    {
        var whole = new SpectrumLikelihood(Likelihood.Spectrum, [.. Likelihood.Bins], [Likelihood.Upright with { Share = 1 }]);
        information = Information(whole.Slopes(Model.Flipping(PerPair.From(pair => (1 - certainty[pair]) / 2)), Free));
    }

    // Weak priors, as 1/variance. They decide only what the data leave open, such as a pole that cancels a zero.
    private static double Stiffness(int parameter) => parameter switch
    {
        < RigModel.Poles => 1e-4,
        < RigModel.LeaksInPair => 4,
        >= RigModel.UnevenLeaks and < RigModel.LeaksBetweenPairs => 1 / (0.02 * 0.02),
        >= RigModel.Flipped => 4,
        >= RigModel.LeaksBetweenPairs => 1 / (0.05 * 0.05),
        _ => 25,
    };

    // A leap from a poor start can land in a false minimum, such as a filter that mimics the signal.
    private static double LongestStep(int parameter) => parameter < RigModel.LagsInPair ? 0.3 : parameter < RigModel.Poles ? 1 : 0.15;

    private static double Expected(RigModel model, int parameter) => parameter < RigModel.Poles ? 0 : model.Values[parameter];

    private Matrix<double> Information(double[][] slopes) => Matrix<double>.Build.Dense(Free.Length, Free.Length, (row, column) =>
        (Likelihood.Spectrum.Weight * TensorPrimitives.Dot<double>(slopes[row], slopes[column]))
            + (row == column ? Stiffness(Free[row]) : 0));

    private Vector<double> Step(Vector<double> pull, double damping)
    {
        var longest = Vector<double>.Build.DenseOfEnumerable(Free.Select(LongestStep));
        for (double leash = 1e-3; ; leash *= 4)
        {
            var drag = (information.Diagonal() * damping) + (leash / longest.PointwisePower(2));
            var step = (information + Matrix<double>.Build.DenseOfDiagonalVector(drag)).Solve(pull);
            if (!(step.PointwiseDivide(longest).AbsoluteMaximum() > 1) || leash > 1e12)
            {
                return step;
            }
        }
    }

    private double Cost(RigModel model) => !model.IsStable ? double.NaN
        : Likelihood.Deviance(model) + Free.Sum(parameter => Stiffness(parameter) * Math.Pow(Expected(model, parameter), 2));
}
