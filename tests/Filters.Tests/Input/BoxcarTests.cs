namespace SyndromeMonitor.Filters.Tests;

public class BoxcarTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(300)]
    public void The_boxcar_averages_across_calls(int factor)
    {
        var boxcar = new Boxcar(factor);
        var chunk = Signals.Allocate(4).Slice(0, 101);
        List<float> steps = [];
        for (int start = 0; start < 1010; start += 101)
        {
            for (int n = 0; n < 101; n++)
            {
                chunk[0][n] = 1;
                chunk[1][n] = 2;
                chunk[2][n] = start + n;
                chunk[3][n] = 4;
            }

            steps.AddRange(boxcar.Decimate(chunk)[2]);
        }

        Assert.Equal(1010 / factor, steps.Count);
        Assert.All(steps, (step, index) => Assert.Equal((index * factor) + ((factor - 1) / 2.0), step, 1e-3));
    }
}
