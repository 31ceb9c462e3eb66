namespace SyndromeMonitor.Calibration.Tests;

public class StretchTests
{
    private static readonly Stretch[] Shots = [new(0, 0, 100), new(1, 0, 10), new(2, 20, 300)];

    [Fact]
    public void Cutting_never_widens_a_stretch_and_drops_empty_ones() =>
        Assert.Equal([new(0, 15, 100), new(2, 20, 200)], Shots.Cut(_ => (15, 200)));

    [Fact]
    public void A_limit_on_ticks_ends_within_a_stretch() =>
        Assert.Equal([new(0, 0, 100), new(1, 0, 10), new(2, 20, 25)], Shots.UpTo(115));

    [Fact]
    public void The_usual_length_leaves_a_quarter_of_the_ticks_in_shorter_stretches_at_most() =>
        Assert.Equal(100, Shots.UsualTicks());
}
