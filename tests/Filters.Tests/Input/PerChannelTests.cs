namespace SyndromeMonitor.Filters.Tests;

public class PerChannelTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(12)]
    public void A_list_keeps_its_values_and_fits_its_own_length(int count)
    {
        double[] values = [.. Enumerable.Range(1, count).Select(value => (double)value)];
        var listed = PerChannel.Of(values);

        Assert.Equal(values, Enumerable.Range(0, count).Select(channel => listed[channel]));
        Assert.Equal((1, count, (count + 1) / 2.0), (listed.Min, listed.Max, listed.Mean));
        Assert.Equal(3 * count, listed.Times(3)[count - 1]);
        Assert.Equal([count], Enumerable.Range(1, 16).Where(listed.Fits));
    }

    [Fact]
    public void Lists_are_equal_by_value_and_do_not_follow_their_arrays()
    {
        double[] values = [1, 2, 3, 4, 5, 6];
        var listed = PerChannel.Of(values);
        values[5] = 7;

        Assert.Equal(PerChannel.Of(1, 2, 3, 4, 5, 6), listed);
        Assert.Equal(PerChannel.Of(1, 2, 3, 4, 5, 6).GetHashCode(), listed.GetHashCode());
        Assert.NotEqual(PerChannel.Of(values), listed);
        Assert.Equal(new PerChannel(1, 2, 3, 4), PerChannel.Of(1, 2, 3, 4));
    }

    [Fact]
    public void One_value_for_all_fits_any_code()
    {
        Assert.Equal(7, PerChannel.Of(7, 7));
        Assert.Equal(7, PerChannel.Of(7)[11]);
        Assert.All(Code.All, code => Assert.True(PerChannel.Of(7).Fits(code.ChannelCount)));
    }

    [Fact]
    public void An_empty_list_is_refused() => Assert.ThrowsAny<ArgumentException>(() => PerChannel.Of());
}
