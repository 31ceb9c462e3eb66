using MathNet.Numerics.LinearAlgebra;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>The likeliest model, by expectation-maximisation with Varadhan and Roland's squared extrapolation.</summary>
internal sealed class ParityFit
{
    private const int MostRounds = 60;
    private const double LongestLeap = 16;

    // Of the log likelihood, where one standard error is 0.5.
    private const double Tolerance = 0.003;

    private readonly ParitySmoother smoother;
    private readonly ParityUpdate update;

    /// <param name="smoother">The recording.</param>
    /// <param name="start">A guess, which also says which parameters there are.</param>
    /// <param name="held">The channels whose gain stays as guessed.</param>
    public ParityFit(ParitySmoother smoother, ParityModel start, ChannelSet held)
    {
        this.smoother = smoother;
        update = new ParityUpdate(held, Enumerable.Range(0, Qubits).Average(qubit => start.Rate(qubit, 0)));
        Model = update.Next(start, smoother.Run(start));
        Counts = smoother.Run(Model);
        for (int round = 0; round < MostRounds && !HasConverged; round++)
        {
            double last = Score(Model, Counts);
            (Model, Counts) = Leap();
            HasConverged = !(Score(Model, Counts) - last > Tolerance);
        }
    }

    public ParityModel Model { get; }

    public ParityCounts Counts { get; }

    public bool HasConverged { get; }

    public ParitySlices Slices => smoother.Slices;

    public ChannelSet Held => update.Held;

    /// <summary>By channel and slice, the mean parity.</summary>
    public double[][] Parities => field ??= Smoothed();

    // The curvature of the log posterior, from how its slope changes. It allows for the flips being unknown.
    private Matrix<double> Information => field ??= Curvature(update.Free(Model));

    public ParityFit Refit(ParityModel start, ChannelSet alsoHeld = default) => new(smoother, start, Held | alsoHeld);

    /// <summary>Twice the log likelihood that this fit has over another: χ², if the other is right.</summary>
    public double LeadOver(ParityFit other) => 2 * (Counts.LogLikelihood - other.Counts.LogLikelihood);

    /// <summary>Any function of the model, with its standard error.</summary>
    public Measured Measure(Func<ParityModel, double> quantity)
    {
        var slope = Slope(quantity, Model, update.Free(Model));
        return new Measured(quantity(Model), Math.Sqrt(Math.Abs(slope * Information.Solve(slope))));
    }

    private static Vector<double> Slope(Func<ParityModel, double> quantity, ParityModel model, int[] free)
    {
        const double Delta = 1e-4;
        double At(int place, double change) => quantity(model.With((place, model.Values[place] + change)));
        return CreateVector.DenseOfEnumerable(free.Select(place => (At(place, Delta) - At(place, -Delta)) / (2 * Delta)));
    }

    private double Score(ParityModel model, ParityCounts counts) => counts.LogLikelihood + update.LogPrior(model);

    // Two plain rounds show where many would lead. The leap is kept only if it does better than they did.
    private (ParityModel Model, ParityCounts Counts) Leap()
    {
        var once = update.Next(Model, Counts);
        var countsOnce = smoother.Run(once);
        var twice = update.Next(once, countsOnce);
        var origin = CreateVector.Dense(Model.Values);
        var step = CreateVector.Dense(once.Values) - origin;
        var bend = CreateVector.Dense(twice.Values) - origin - (2 * step);
        double reach = Math.Min(step.L2Norm() / bend.L2Norm(), LongestLeap);
        if (reach > 1.5)
        {
            var leapt = Model with { Values = [.. origin + (2 * reach * step) + (reach * reach * bend)] };
            var settled = update.Next(leapt, smoother.Run(leapt));
            var counts = smoother.Run(settled);
            if (Score(settled, counts) > Score(once, countsOnce))
            {
                return (settled, counts);
            }
        }

        return (twice, smoother.Run(twice));
    }

    private double[][] Smoothed()
    {
        smoother.Run(Model);
        return [.. smoother.Parities.Select(row => row.ToArray())];
    }

    private Matrix<double> Curvature(int[] free)
    {
        const double Delta = 1e-3;

        // With a model's own counts, their likelihood has the slope of the true one. The large terms would round the small away.
        Vector<double> SlopeAt(ParityModel model)
        {
            var counts = smoother.Run(model);
            return Slope(other => counts.OfMoves(other) + update.LogPrior(other), model, free)
                + Slope(other => counts.OfNoise(other, 0) + counts.OfNoise(other, 1), model, free);
        }

        var here = SlopeAt(Model);
        var rows = CreateMatrix.DenseOfRowVectors(
            free.Select(place => (here - SlopeAt(Model.With((place, Model.Values[place] + Delta)))) / Delta).ToArray());
        return (rows + rows.Transpose()) / 2;
    }
}
