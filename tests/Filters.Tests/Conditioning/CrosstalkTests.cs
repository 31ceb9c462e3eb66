namespace SyndromeMonitor.Filters.Tests;

public class CrosstalkTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(12)]
    public void A_matrix_keeps_its_cells_is_equal_by_value_and_fits_its_own_size(int count)
    {
        double[][] rows = Rows(count);
        var crosstalk = Crosstalk.Of(rows);

        Assert.All(rows, (row, channel) => Assert.All(row, (leak, source) => Assert.Equal(leak, crosstalk[channel, source])));
        Assert.Equal(Crosstalk.Of(Rows(count)), crosstalk);
        Assert.Equal([count], Enumerable.Range(1, 16).Where(crosstalk.Fits));
        rows[^1][0] = 0.5;
        Assert.NotEqual(Crosstalk.Of(rows), crosstalk);
    }

    [Fact]
    public void A_leak_between_the_last_of_twelve_channels_counts()
    {
        double[][] rows = Rows(12, scale: 0);
        Assert.Equal(Crosstalk.None, Crosstalk.Of(rows));

        rows[11][10] = 1.5;

        Assert.True(Crosstalk.Of(rows).Leaks);
        Assert.False(Crosstalk.Of(rows).IsSeparable);
    }

    [Fact]
    public void A_matrix_that_is_not_square_is_refused() =>
        Assert.ThrowsAny<ArgumentException>(() => Crosstalk.Of([[1, 0], [0, 1, 0]]));

    [Fact]
    public void Unmixing_inverts_the_chosen_channels_and_leaves_the_others()
    {
        var weights = Crosstalk.Of([[1, 0.1, 0.5], [0.1, 1, 0.1], [0.4, 0.1, 1]]).Unmixing(new ChannelSet(0b101), 3);

        double[] expected = [1.25, 0, -0.625, 0, 1, 0, -0.5, 0, 1.25];
        Assert.Equal(expected, weights.Cast<double>(), (e, a) => Math.Abs(e - a) < 1e-12);
    }

    private static double[][] Rows(int count, double scale = 1e-4)
    {
        var channels = Enumerable.Range(0, count);
        double[] Row(int channel) => [.. channels.Select(source => source == channel ? 1 : scale * ((20 * channel) + source))];
        return [.. channels.Select(Row)];
    }
}
