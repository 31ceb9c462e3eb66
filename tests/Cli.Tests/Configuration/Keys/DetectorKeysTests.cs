using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Cli.Tests.Configuration.Keys;

public sealed class DetectorKeysTests
{
    [Fact]
    public void The_noise_gives_the_priors_and_whitening_follows_the_stream_order()
    {
        var detector = Config.Defaults.WithToml(
            """
            input.channels = ["Z13", "X12", "Z24", "X34"]
            detector.whitening = [[0.3], [0.1, 0.05], [0.4], [0.2]]
            noise.depolarising = "30/s"
            noise.z_rate = ["0/s", "5/s", "0/s", "0/s"]
            """,
            "test").Checked().Detector();
        Assert.Equal([[0.1, 0.05], [0.2], [0.3], [0.4]], detector.Whitening!);
        Assert.Equal([new PauliRates(10, 10, 10), new(10, 10, 15), new(10, 10, 10), new(10, 10, 10)], detector.ErrorRates!);
    }

    [Theory]
    [InlineData("shot.max_late_error=0.1", "detector.kind")]
    [InlineData("detector.whitening=[[0.7, 0.4]]", "0.99")]
    [InlineData("detector.whitening=[0.7, -0.1]", "one for each channel")]
    public void A_setting_that_cannot_work_is_refused(string assignment, string advice)
    {
        var result = Tool.Run("design", "--set", assignment);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(advice, result.Error, StringComparison.Ordinal);
    }
}
