using MathNet.Numerics.LinearAlgebra;

namespace SyndromeMonitor.Calibration;

/// <summary>A triple's mean product as height·exp(−rate·t). The rate is twice that of its stabilizer's flips.</summary>
/// <param name="Height">At the start of a shot.</param>
/// <param name="Rate">Per second.</param>
/// <param name="Expected">The height that the spectra predict.</param>
/// <param name="Times">The middle of each slice, in seconds.</param>
internal sealed record TripleFading(Measured Height, Measured Rate, double Expected, double[] Times)
{
    private const int ResponseSteps = 48;

    public static TripleFading Of(TripleProducts products, int triple, double[] times, double expected)
    {
        double Sum(Func<int, double> term) => Enumerable.Range(0, times.Length).Sum(term);
        double Overlap(double rate) => Sum(slice => products.Mean(triple, slice) * Math.Exp(-rate * times[slice]));
        double Moment(double rate, int power) =>
            Sum(slice => Math.Pow(times[slice] / times[^1], power) * Math.Exp(-2 * rate * times[slice]));
        double Best(IEnumerable<double> rates) => rates.MaxBy(rate => Overlap(rate) / Math.Sqrt(Moment(rate, 0)));
        double rough = Best(Enumerable.Range(0, 40).Select(step => Math.Pow(0.7, step) / times[0]));
        double rate = Best(Enumerable.Range(-40, 81).Select(step => rough * Math.Pow(1.01, step)));
        double height = Overlap(rate) / Moment(rate, 0);

        // Besides the noise, the count of errors in the shots scatters.
        var spread = CreateMatrix.Dense(2, 2, (row, column) => Moment(rate, row + column)).Inverse()
            * Math.Pow(products.Error(triple), 2);
        double errors = products.Shots * (1 - Math.Exp(-rate * times[^1] / 2)) / 2;
        double rateError = Math.Sqrt((spread[1, 1] / Math.Pow(height * times[^1], 2)) + (rate * rate / errors));
        return new TripleFading(new Measured(height, Math.Sqrt(spread[0, 0])), new Measured(rate, rateError), expected, times);
    }

    /// <summary>
    /// The mean product without errors. Of three samples, the earliest decays until the second is taken, and the latest since.
    /// </summary>
    /// <param name="model">The triple's spectra.</param>
    /// <param name="whitening">By member: what undoes its amplifier.</param>
    /// <param name="keep">Of the smoothing.</param>
    public static double Predict(TripleModel model, double[][] whitening, double keep)
    {
        double[][] responses = [.. whitening.Select(weights => Response(weights, keep))];
        double[] decays = [.. Enumerable.Range(0, TripleModel.Members).Select(model.Decay)];

        // Two instants in one step are a third of it apart.
        static double Gap(int steps) => steps == 0 ? 1 / 3.0 : steps;
        double sum = 0;
        foreach (var (late, middle, early) in new[] { (0, 1, 2), (0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0) })
        {
            for (int at = 0; at < ResponseSteps; at++)
            {
                double Side(int member, int from, int to) => Enumerable.Range(from, to - from + 1)
                    .Sum(ago => responses[member][ago] * Math.Exp(-decays[member] * Gap(Math.Abs(ago - at)))
                        * (ago == at ? 0.5 : 1));

                // All three in one step take each order a sixth of the time, and not a quarter.
                double together = responses[late][at] * responses[early][at] * Math.Exp(-(decays[late] + decays[early]) / 3) / 12;
                sum += responses[middle][at] * ((Side(late, 0, at) * Side(early, at, ResponseSteps - 1)) - together);
            }
        }

        return sum;
    }

    public double At(double time) => Height.Value * Math.Exp(-Rate.Value * time);

    // Of the smoothing and the amplifier, to one step.
    private static double[] Response(double[] weights, double keep)
    {
        double[] response = new double[ResponseSteps];
        for (int ago = 0; ago < ResponseSteps; ago++)
        {
            response[ago] = ((1 - weights.Sum()) * (1 - keep) * Math.Pow(keep, ago))
                + weights.Take(ago).Select((weight, lag) => weight * response[ago - lag - 1]).Sum();
        }

        return response;
    }
}
