using SyndromeMonitor.Fits;

namespace SyndromeMonitor.Detector.Tests;

public class LeastSquaresTests
{
    [Fact]
    public void A_constant_is_the_weighted_mean_of_the_logarithms()
    {
        // The logarithms are 0 ± 0.1 and 0.05 ± 0.2, with the weights 100 and 25.
        var fit = LeastSquares.Fit(Mean(new(1, 0.1), new(Math.Exp(0.05), 0.2 * Math.Exp(0.05))))!;

        Assert.Equal(0.01, fit[0].Value, 1e-6);
        Assert.Equal(1 / Math.Sqrt(125), fit[0].Error, 1e-6);
    }

    [Fact]
    public void Points_that_disagree_widen_the_error_to_their_scatter()
    {
        var fit = LeastSquares.Fit(Mean(new(Math.E, 0.01 * Math.E), new(1 / Math.E, 0.01 / Math.E)))!;

        Assert.Equal(0, fit[0].Value, 1e-6);
        Assert.Equal(1, fit[0].Error, 1e-6);
    }

    [Fact]
    public void Known_constants_of_a_nonlinear_law_are_recovered_from_a_poor_start()
    {
        static double Law(double x, double[] constants) => 1 + (constants[0] * Math.Pow(x, constants[1]));
        double[] known = [0.7, 1.3];
        FitPoint[] points = [.. Enumerable.Range(1, 10).Select(x => new FitPoint("", new(Law(x, known), 0.01), c => Law(x, c)))];

        var fit = LeastSquares.Fit(new FitProblem("", [new("factor", 5), new("power", 0.2)], points))!;

        Assert.Equal(0.7, fit[0].Value, 1e-4);
        Assert.Equal(1.3, fit[1].Value, 1e-4);
    }

    [Fact]
    public void A_point_without_any_alarm_gives_no_fit() =>
        Assert.Null(LeastSquares.Fit(Mean(new(1, 0.1), Measured.Rate(count: 0, duration: 10))));

    private static FitProblem Mean(params Measured[] values) =>
        new("", [new("logarithm", 3)], [.. values.Select(value => new FitPoint("", value, fit => Math.Exp(fit[0])))]);
}
