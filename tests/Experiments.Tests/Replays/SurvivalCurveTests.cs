using SyndromeMonitor.Experiments.Replays;

namespace SyndromeMonitor.Experiments.Tests;

public sealed class SurvivalCurveTests
{
    [Fact]
    public void A_decoded_shot_counts_only_for_as_long_as_it_lasted()
    {
        var curve = new SurvivalCurve();
        foreach (var (microseconds, terminated) in new[] { (10, true), (20, false), (30, true), (40, false), (40, false) })
        {
            curve.Add(microseconds * 1e-6, terminated);
        }

        double ShareAt(double microseconds) => curve.Points().Last(point => point.Seconds < microseconds * 1e-6).Share.Value;
        Assert.Equal(1, ShareAt(9.9));
        Assert.Equal(4 / 5.0, ShareAt(10.1), 12);
        Assert.Equal(4 / 5.0, ShareAt(29.9), 12);
        Assert.Equal(4 / 5.0 * 2 / 3, ShareAt(50), 12);
    }
}
