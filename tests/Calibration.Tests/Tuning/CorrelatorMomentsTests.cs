namespace SyndromeMonitor.Calibration.Tests;

public class CorrelatorMomentsTests
{
    [Fact]
    public void White_slices_have_their_mean_and_a_noise_power_of_variance_times_length()
    {
        const int Count = 40_000;
        const double SliceTime = 2e-6;
        var trace = GaussianNoise.Record(Count).Changed((_, tick, column) => 0.6 + (3 * tick[column]));

        var (mean, noisePower) = CorrelatorMoments.Of(new Slices(trace.Steps), pair: 1, SliceTime);

        Assert.Equal(0.6, mean.Value, 3 * mean.Error);
        Assert.Equal(9 * SliceTime, noisePower.Value, 3 * noisePower.Error);

        // The variance has a relative variance of 2/N, and twice the covariance one of 4/N.
        Assert.Equal(1, mean.Error / (3 / Math.Sqrt(Count)), 0.05);
        Assert.Equal(1, noisePower.RelativeError / Math.Sqrt(6.0 / Count), 0.05);
    }
}
