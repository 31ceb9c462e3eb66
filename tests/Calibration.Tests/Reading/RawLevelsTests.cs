namespace SyndromeMonitor.Calibration.Tests;

public class RawLevelsTests
{
    [Fact]
    public void A_large_offset_does_not_swallow_the_variance()
    {
        var levels = InEveryColumn(1e7f - 3, 1e7f + 1, 1e7f + 1, 1e7f + 1).Levels;

        Assert.Equal(1e7, levels.Mean(2));
        Assert.Equal(3, levels.Variance(2));
        Assert.Equal(Math.Sqrt(3), levels.Crest(2), 1e-12);
    }

    [Fact]
    public void Only_repeats_of_the_extremes_count_as_clipped() =>
        Assert.Equal(3 / 8.0, InEveryColumn(0, 5, -5, 5, 1, 5, -5, 2).Levels.Clipped(0));

    [Fact]
    public void A_shot_is_read_up_to_its_first_NaN()
    {
        var levels = InEveryColumn(1, 3, float.NaN, 100).Levels;

        Assert.Equal([new Stretch(0, 0, 2)], levels.Finite);
        Assert.Equal(1, levels.BrokenShots);
        Assert.Equal(2, levels.Mean(0));
    }

    private static MemoryTrace InEveryColumn(params float[] ticks) =>
        MemoryTrace.Of(ticks.SelectMany(value => Enumerable.Repeat(value, 4)).ToArray());
}
