using SyndromeMonitor.Calibration.Bayes;

namespace SyndromeMonitor.Calibration.Tests;

public class WhiteningFitTests
{
    private const int Ticks = 100_000;

    [Fact]
    public void Noise_behind_one_pole_gets_that_pole_as_its_only_weight()
    {
        double[][] weights = WeightsFor(GaussianNoise.Record(Ticks, pole: 0.6))!;

        Assert.Equal(4, weights.Length);
        Assert.All(weights, channel => Assert.Equal(0.6, channel[0], 6 / Math.Sqrt(Ticks)));
        Assert.All(weights.SelectMany(channel => channel[1..]), weight => Assert.Equal(0, weight, 6 / Math.Sqrt(Ticks)));
    }

    [Fact]
    public void The_signal_that_a_pair_shares_is_not_taken_for_coloured_noise() =>
        Assert.Null(WeightsFor(new SimulatedRig().Record(shots: 1, Ticks)));

    private static double[][]? WeightsFor(MemoryTrace trace)
    {
        var fit = new WhiteningFit();
        foreach (var (_, steps) in trace.Steps)
        {
            fit.Add(steps);
        }

        return fit.Weights();
    }
}
