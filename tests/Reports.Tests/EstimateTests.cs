namespace SyndromeMonitor.Reports.Tests;

/// <summary>The limits are quantiles of scipy.stats' beta, gamma and t.</summary>
public sealed class EstimateTests
{
    [Theory]
    [InlineData(0, 10, 0, 0.308497)]
    [InlineData(1, 1, 0.025, 1)]
    [InlineData(3, 20, 0.0320709, 0.378927)]
    [InlineData(19, 20, 0.751267, 0.998735)]
    [InlineData(1, 1000000, 2.53178e-08, 5.57163e-06)]
    [InlineData(500, 1000, 0.468549, 0.531451)]
    [InlineData(999, 100000000, 9.38004e-06, 1.06292e-05)]
    [InlineData(2000, 100000, 0.0191412, 0.0208868)]
    [InlineData(4, 1000000000000, 1.08987e-12, 1.02416e-11)]
    public void A_probability_has_the_exact_binomial_limits(long hits, long trials, double low, double high)
    {
        var estimate = Estimate.Binomial(hits, trials);
        Assert.Equal((double)hits / trials, estimate.Value, 1e-15);
        Assert.Equal(low, estimate.Low, 1e-3 * low);
        Assert.Equal(high, estimate.High, 1e-3 * high);
    }

    [Theory]
    [InlineData(0, 0, 3.688879)]
    [InlineData(1, 0.02531781, 5.571643)]
    [InlineData(10, 4.795389, 18.39036)]
    [InlineData(428, 388.4073, 470.5341)]
    [InlineData(1000000, 998041, 1001962)]
    public void A_rate_has_the_exact_Poisson_limits(long events, double low, double high)
    {
        var estimate = Estimate.Poisson(events, exposure: 2);
        Assert.Equal(events / 2.0, estimate.Value);
        Assert.Equal(low / 2, estimate.Low, 1e-5 * low);
        Assert.Equal(high / 2, estimate.High, 1e-5 * high);
    }

    [Fact]
    public void Every_small_count_has_limits_around_it()
    {
        for (long hits = 0; hits < 1100; hits += 1 + hits / 10)
        {
            foreach (long trials in new[] { hits + 1, 2 * hits + 1, 100_000, 99_000_000 })
            {
                Assert.True(Estimate.Binomial(hits, trials).Contains((double)hits / trials), $"{hits} of {trials}");
            }
        }
    }

    [Fact]
    public void The_mean_of_1_2_3_has_Students_interval() =>
        Assert.Equal(2 + 4.302653 / Math.Sqrt(3), Estimate.Mean(3, 6, 14).High, 1e-5);

    [Fact]
    public void No_data_give_no_estimate() =>
        Assert.All([Estimate.Binomial(0, 0), Estimate.Poisson(0, 0), Estimate.Mean(0, 0, 0)],
            estimate => Assert.Equal(Estimate.None, estimate));
}
