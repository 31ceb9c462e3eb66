using SyndromeMonitor.Experiments.Comparisons;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Tests;

public sealed class TradeOffTests
{
    [Fact]
    public void A_curve_is_read_linearly_in_the_logarithm_of_the_rate()
    {
        static TradeOffPoint Point(double rate, double delay) =>
            new(new(), Estimate.Normal(rate, 0), Estimate.Normal(delay, 0.1));
        var delay = new TradeOff("", [Point(1e-2, 1), Point(1e-4, 10), Point(1e-6, 20), Point(0, 99)]).DelayAt(1e-5);
        Assert.Equal(15, delay.Value, 1e-9);
        Assert.Equal(15.196, delay.High, 1e-3);
    }
}
