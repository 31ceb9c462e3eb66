using MathNet.Numerics.LinearAlgebra;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// A shape that the Z channels may begin with: exp(−γt), late by a delay, and slowed by the ring-up. Times are in units of 1/γ.
/// </summary>
internal sealed record StartShape(double Delay, double Rise, double Height)
{
    public static StartShape[] All { get; } =
    [
        .. from late in Enumerable.Range(-2, 34)
           from rise in new[] { 0, 0.15, 0.4, 1 }
           from height in new[] { 0.8, 1, 1 + rise }.Distinct()
           select new StartShape(late / 4.0, rise, height),
    ];

    /// <summary>The χ² that a late start must make up for, since there are many to try.</summary>
    public double Price => Delay > 1 ? 4 : 0;

    public double Mean(double from, double to) =>
        Enumerable.Range(0, 4).Average(part => At(from + ((to - from) * (part + 0.5) / 4) - Delay));

    private double At(double time) => time <= 0 ? 0 : Height * (1 - Math.Exp(-time / Rise)) * Math.Exp(-time);
}

/// <summary>
/// One reading of the start of the shots: this pair is Z, with this sign. A sign of 0 says that neither pair shows anything.
/// </summary>
internal sealed record StartReading(int Pair, int Sign, double ChiSquared, StartShape Shape);

/// <summary>Fits the mean start of the shots in every way that it can be read.</summary>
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
    /// <param name="freedom">What χ² should come to.</param>
    public StartReading[] Readings(int skipped, bool withTransient, out int freedom)
    {
        int count = means[0].Length - skipped;
        freedom = 4 * count;
        var pairs = Enumerable.Range(0, 2).Select(pair => new Whitened(this, pair, skipped, count)).ToArray();
        double[] times = withTransient ? [.. Enumerable.Range(0, 24).Select(step => 0.3 * Math.Pow(1.2, step))] : [0];
        return [.. times.SelectMany(
            time => Readings(pairs, Vector<double>.Build.Dense(count, slice => time > 0 ? Math.Exp(-slice / time) : 0)))
            .OrderBy(reading => reading.ChiSquared).DistinctBy(reading => (reading.Pair, reading.Sign))];
    }

    private static IEnumerable<StartReading> Readings(Whitened[] pairs, Vector<double> transient)
    {
        static double Left(Vector<double> values, Vector<double> along) => (values * values) - Math.Pow(values * along, 2);
        Vector<double>[] directions = [.. pairs.Select(pair => (pair.Whitener * transient).Normalize(2))];
        double differences = pairs.Sum(pair => Left(pair.Difference, transient.Normalize(2)));
        double[] plain = [.. pairs.Zip(directions, (pair, along) => Left(pair.Sum, along))];
        yield return new StartReading(0, 0, differences + plain.Sum(), StartShape.All[0]);
        for (int pair = 0; pair < 2; pair++)
        {
            double sumAlong = pairs[pair].Sum * directions[pair];
            foreach (var (shape, values) in StartShape.All.Zip(pairs[pair].Shapes))
            {
                double overlap = (pairs[pair].Sum * values) - (sumAlong * (values * directions[pair]));
                double common = differences + plain.Sum() + Left(values, directions[pair]) + shape.Price;
                yield return new StartReading(pair, 1, common - (2 * overlap), shape);
                yield return new StartReading(pair, -1, common + (2 * overlap), shape);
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
