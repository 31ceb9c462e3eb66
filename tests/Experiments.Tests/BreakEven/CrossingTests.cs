using MathNet.Numerics.Distributions;
using SyndromeMonitor.Experiments.BreakEven;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Tests;

public sealed class CrossingTests
{
    private static readonly double[] Rates = [150, 220, 330, 500, 750, 1100, 1700];

    [Theory]
    [InlineData(1, 600)]
    [InlineData(0.5, 300)]
    public void The_interval_holds_the_crossing_of_a_square_law_19_times_in_20(double share, double expected)
    {
        var random = new Random(1);
        Estimate Counted(double rate) => Estimate.Poisson(Poisson.Sample(random, 100), 100 / (rate * rate / 600));
        Estimate[] found =
            [.. Enumerable.Range(0, 200).Select(_ => Crossing.Find(Rates.Select(rate => (rate, Counted(rate))), share))];

        Assert.Equal(expected, found.Average(crossing => crossing.Value), 0.015 * expected);
        Assert.InRange(found.Count(crossing => crossing.Contains(expected)), 183, 198);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(2000)]
    public void A_crossing_outside_the_points_is_not_guessed(double crossing)
    {
        var points = Rates.Select(rate => (rate, Estimate.Poisson(1000, 1000 / (rate * rate / crossing))));
        Assert.Equal(Estimate.None, Crossing.Find(points, share: 1));
    }

    [Fact]
    public void A_curve_that_passes_the_line_only_within_its_errors_does_not_cross() =>
        Assert.Equal(Estimate.None, Crossing.Find([(1, Estimate.Poisson(80, 100)), (2, Estimate.Poisson(210, 100))], share: 1));
}
