using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace SyndromeMonitor.Calibration;

/// <summary>The likeliest model with some parameters free and the rest at 0, by damped Fisher scoring.</summary>
internal sealed class ModelFit
{
    // A parameter must lower the deviance by about this much to be worth having.
    private const double ParameterPenalty = 5;
    private const int MostRounds = 30;
    private const double LeastDamping = 1e-7;
    private const double MostDamping = 1e6;

    private Matrix<double> information;

    public ModelFit(SpectrumLikelihood likelihood, RigModel start, IEnumerable<int> free)
    {
        Likelihood = likelihood;
        Free = [.. free.Distinct().Order()];
        Model = start.With(start.Values.Select((value, parameter) => Free.Contains(parameter) ? value : 0));
        Deviance = Cost(Model);
        double damping = 1e-5;
        for (int round = 0; ; round++)
        {
            double[][] slopes = likelihood.Slopes(Model, Free);
            information = Information(slopes);
            double gained = Descend(Gradient(slopes), ref damping);
            if ((gained < 0.1 && damping is < 1e-4 or >= MostDamping) || round == MostRounds)
            {
                break;
            }
        }
    }

    public SpectrumLikelihood Likelihood { get; }

    public RigModel Model { get; private set; }

    public int[] Free { get; }

    public double Deviance { get; private set; }

    /// <summary>Lower is better, between models with different parameters too.</summary>
    public double Score => double.IsNaN(Deviance) ? double.PositiveInfinity : Deviance + (ParameterPenalty * Free.Length);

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
        const double Delta = 1e-6;
        double value = quantity(Model);
        var slope = Vector<double>.Build.Dense(
            Free.Length, at => (quantity(Model.With(Free[at], Model.Values[Free[at]] + Delta)) - value) / Delta);
        return new Measured(value, Math.Sqrt(slope * information.Solve(slope)));
    }

    /// <summary>
    /// Widens the errors to those of a recording in which each pair's sign is known only this well, from 0 to 1. The fit itself
    /// takes the split among the subspaces as data, though that rests on the model in turn.
    /// </summary>
    public void WidenErrors(PerPair certainty)
    {
        var whole = new SpectrumLikelihood(Likelihood.Spectrum, [.. Likelihood.Bins], [Likelihood.CodeSpace with { Share = 1 }]);
        var uncertain = Model.WithFlipped(PerPair.From(pair => (1 - certainty[pair]) / 2));
        information = Information(whole.Slopes(uncertain, Free));
    }

    // Weak priors, as 1/variance. They decide only what the data leave open, such as a pole that cancels a zero.
    private static double PriorPrecision(int parameter) => parameter switch
    {
        < RigModel.Poles => 1e-4,
        < RigModel.LeaksInPair => 4,
        >= RigModel.UnevenLeaks and < RigModel.LeaksBetweenPairs => 1 / (0.02 * 0.02),
        >= RigModel.Flipped => 4,
        >= RigModel.LeaksBetweenPairs => 1 / (0.05 * 0.05),
        _ => 25,
    };

    // A long step from a poor start can land in a false minimum, such as a filter that mimics the signal.
    private static double LongestStep(int parameter) => parameter switch
    {
        < RigModel.LagsInPair => 0.3,
        < RigModel.Poles => 1,
        _ => 0.15,
    };

    // The priors are centred on 0, but for gains, τm, γ and lags, where they only keep the information invertible.
    private static double FromPrior(RigModel model, int parameter) => parameter < RigModel.Poles ? 0 : model.Values[parameter];

    // Of the log posterior.
    private Vector<double> Gradient(double[][] slopes)
    {
        double[] residuals = Likelihood.Residuals(Model);
        return Vector<double>.Build.Dense(Free.Length, row =>
            (Likelihood.Spectrum.Weight * TensorPrimitives.Dot<double>(slopes[row], residuals))
                - (PriorPrecision(Free[row]) * FromPrior(Model, Free[row])));
    }

    /// <summary>Levenberg's rule: damps ever more until a step lowers the deviance. Returns by how much, or 0.</summary>
    private double Descend(Vector<double> gradient, ref double damping)
    {
        while (damping < MostDamping)
        {
            var trial = Moved(Step(gradient, damping));
            double cost = Cost(trial);
            if (cost < Deviance)
            {
                double gained = Deviance - cost;
                Model = trial;
                Deviance = cost;
                damping = Math.Max(LeastDamping, damping * 0.1);
                return gained;
            }

            damping *= 10;
        }

        return 0;
    }

    private RigModel Moved(Vector<double> step)
    {
        double[] values = [.. Model.Values];
        foreach (var (at, parameter) in Free.Index())
        {
            values[parameter] += step[at];
        }

        return Model.With(values);
    }

    private Matrix<double> Information(double[][] slopes) => Matrix<double>.Build.Dense(Free.Length, Free.Length, (row, column) =>
        (Likelihood.Spectrum.Weight * TensorPrimitives.Dot<double>(slopes[row], slopes[column]))
            + (row == column ? PriorPrecision(Free[row]) : 0));

    // A ridge on the diagonal grows until no parameter moves by more than its longest step.
    private Vector<double> Step(Vector<double> gradient, double damping)
    {
        var longest = Vector<double>.Build.DenseOfEnumerable(Free.Select(LongestStep));
        for (double ridge = 1e-3; ; ridge *= 4)
        {
            var diagonal = (information.Diagonal() * damping) + (ridge / longest.PointwisePower(2));
            var step = (information + Matrix<double>.Build.DenseOfDiagonalVector(diagonal)).Solve(gradient);
            if (!(step.PointwiseDivide(longest).AbsoluteMaximum() > 1) || ridge > 1e12)
            {
                return step;
            }
        }
    }

    private double Cost(RigModel model)
    {
        double Prior(int parameter) => PriorPrecision(parameter) * Math.Pow(FromPrior(model, parameter), 2);
        return model.IsStable ? Likelihood.Deviance(model) + Free.Sum(Prior) : double.NaN;
    }
}
