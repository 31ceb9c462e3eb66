namespace SyndromeMonitor.Calibration.Tests;

public class RoughFitTests
{
    // 20,000 τm are fitted, which gives a few percent. A narrow amplifier costs some of that precision.
    [Theory]
    [InlineData(null, 0.05)]
    [InlineData(1e6, 0.07)]
    public void Gain_tau_m_and_efficiency_are_found_within_their_stated_errors(double? bandwidth, double largestError)
    {
        double[] gains = [400, 520, 0.5, 38];
        var rig = new SimulatedRig { Bandwidth = bandwidth };
        var trace = rig.Record(shots: 40, storageTicks: 10_000).Changed((_, tick, column) => 70 + (gains[column] * tick[column]));

        var found = RoughFit.Run(trace.Reader, rig.Monitor, trace.Levels);

        Assert.Equal(bandwidth is not null, found.IsFiltered);
        Assert.False(found.Input.Crosstalk.Leaks);
        Assert.All(gains, (gain, channel) =>
        {
            AssertCovers(gain, found.Gain(channel), largestError);
            AssertCovers(rig.TauM, found.TauM(channel), largestError);
            AssertCovers(rig.Efficiency, found.Efficiency(channel), largestError);
        });
    }

    [Fact]
    public void Noise_alone_is_refused() => AssertRefused(GaussianNoise.Record(100_000), "no two channels are correlated");

    [Fact]
    public void A_constant_channel_is_refused() => AssertRefused(
        GaussianNoise.Record(1000).Changed((_, tick, column) => column == 2 ? 7 : tick[column]),
        "channel 3 of 4 is dead: it reads 7 throughout");

    private static void AssertCovers(double truth, Measured measured, double largestError)
    {
        Assert.Equal(truth, measured.Value, 3 * measured.Error);
        Assert.InRange(measured.RelativeError, 0.005, largestError);
    }

    private static void AssertRefused(MemoryTrace trace, string reason)
    {
        var refusal = Assert.Throws<InputException>(() => RoughFit.Run(trace.Reader, new SimulatedRig().Monitor, trace.Levels));
        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
    }
}
