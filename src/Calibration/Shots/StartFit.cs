using MathNet.Numerics.LinearAlgebra;

namespace SyndromeMonitor.Calibration;

/// <summary>That this pair is Z, with this sign. A sign of 0 says that neither pair shows anything.</summary>
internal sealed record StartHypothesis(int Pair, int Sign, double ChiSquared, StartShape Shape);

/// <summary>Fits the mean start of the shots under each hypothesis.</summary>
/// <param name="means">Each channel's mean over the shots, slice by slice.</param>
/// <param name="noise">For each pair, the variance of the white noise in one channel's mean.</param>
/// <param name="decays">For each pair, γ times a slice.</param>
/// <param name="shots">How many shots were averaged.</param>
internal sealed class StartFit(double[][] means, double[] noise, double[] decays, int shots)
{
    private readonly int shots = shots;

    /// <summary>Best first.</summary>
    /// <param name="skipped">How many slices to leave out, where a transient has a shape of its own.</param>
    /// <param name="withTransient">Whether each channel may also have an offset that dies away, all at one rate.</param>
    public StartHypothesis[] Hypotheses(int skipped, bool withTransient)
    {
        int count = means[0].Length - skipped;
        var pairs = Enumerable.Range(0, 2).Select(pair => new Whitened(this, pair, skipped, count)).ToArray();
        double[] times = withTransient ? [.. Enumerable.Range(0, 24).Select(step => 0.3 * Math.Pow(1.2, step))] : [0];
        Vector<double> Transient(double time) =>
            Vector<double>.Build.Dense(count, slice => time > 0 ? Math.Exp(-slice / time) : 0);
        return
        [
            .. times.SelectMany(time => Hypotheses(pairs, Transient(time)))
                .OrderBy(hypothesis => hypothesis.ChiSquared)
                .DistinctBy(hypothesis => (hypothesis.Pair, hypothesis.Sign)),
        ];
    }

    /// <summary>Whether its χ² is less than four standard deviations above the degrees of freedom.</summary>
    public bool IsAcceptable(StartHypothesis hypothesis, int skipped)
    {
        int freedom = 4 * (means[0].Length - skipped);
        return hypothesis.ChiSquared < freedom + (4 * Math.Sqrt(2 * freedom));
    }

    private static IEnumerable<StartHypothesis> Hypotheses(Whitened[] pairs, Vector<double> transient)
    {
        // The sum of squares that is left when the transient is projected out.
        static double Left(Vector<double> values, Vector<double> along) => (values * values) - Math.Pow(values * along, 2);
        Vector<double>[] directions = [.. pairs.Select(pair => (pair.Whitener * transient).Normalize(2))];
        double differences = pairs.Sum(pair => Left(pair.Difference, transient.Normalize(2)));
        double[] sums = [.. pairs.Zip(directions, (pair, along) => Left(pair.Sum, along))];
        yield return new StartHypothesis(0, 0, differences + sums.Sum(), StartShape.All[0]);
        for (int pair = 0; pair < 2; pair++)
        {
            double sumAlong = pairs[pair].Sum * directions[pair];
            foreach (var (shape, values) in StartShape.All.Zip(pairs[pair].Shapes))
            {
                double overlap = (pairs[pair].Sum * values) - (sumAlong * (values * directions[pair]));
                double common = differences + sums.Sum() + Left(values, directions[pair]) + shape.Penalty;
                yield return new StartHypothesis(pair, 1, common - (2 * overlap), shape);
                yield return new StartHypothesis(pair, -1, common + (2 * overlap), shape);
            }
        }
    }

    private double Covariance(int pair, int apart) =>
        (apart == 0 ? noise[pair] / 2 : 0) + (Math.Exp(-decays[pair] * Math.Abs(apart)) / shots);

    private Vector<double> Half(int pair, int sign, int skipped, int count) =>
        Vector<double>.Build.Dense(
            count, slice => (means[2 * pair][skipped + slice] + (sign * means[(2 * pair) + 1][skipped + slice])) / 2);

    private Vector<double> Sampled(StartShape shape, int pair, int skipped, int count) =>
        Vector<double>.Build.Dense(
            count, slice => shape.Mean((skipped + slice) * decays[pair], (skipped + slice + 1) * decays[pair]));

    /// <summary>
    /// A pair's half sum, which holds its signal, and its half difference, which holds none. Both have noise of variance 1.
    /// </summary>
    private sealed class Whitened
    {
        public Whitened(StartFit fit, int pair, int skipped, int count)
        {
            Whitener = Matrix<double>.Build.Dense(count, count, (row, column) => fit.Covariance(pair, row - column))
                .Cholesky().Factor.Inverse();
            Sum = Whitener * fit.Half(pair, 1, skipped, count);
            Difference = fit.Half(pair, -1, skipped, count) / Math.Sqrt(fit.Covariance(pair, 0) - (1.0 / fit.shots));
            Shapes = [.. StartShape.All.Select(shape => Whitener * fit.Sampled(shape, pair, skipped, count))];
        }

        public Matrix<double> Whitener { get; }

        public Vector<double> Sum { get; }

        public Vector<double> Difference { get; }

        public Vector<double>[] Shapes { get; }
    }
}
