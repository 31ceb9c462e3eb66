using SyndromeMonitor.Fits;

namespace SyndromeMonitor.Detector.Tests;

public class OptionsTests
{
    [Theory]
    [InlineData("--seed 7 --statistics 2.5 --points")]
    [InlineData("--points --statistics 2.5 --seed 7")]
    public void Options_come_in_any_order(string line) =>
        Assert.Equal(new Options(new Sampling(Statistics: 2.5, Seed: 7), ListsPoints: true), Options.Parse(line.Split(' ')));

    [Theory]
    [InlineData("--seed")]
    [InlineData("--seed -1")]
    [InlineData("--statistics 0")]
    [InlineData("--statistics NaN")]
    [InlineData("--shots 5 --points")]
    public void A_wrong_option_is_refused(string line) => Assert.Null(Options.Parse(line.Split(' ')));
}
