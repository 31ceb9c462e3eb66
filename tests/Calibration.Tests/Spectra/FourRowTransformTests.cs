using System.Numerics;

namespace SyndromeMonitor.Calibration.Tests;

public class FourRowTransformTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(128)]
    public void It_is_the_Fourier_sum_under_a_Hann_window(int length)
    {
        var random = new Random(1);
        float[] Row(int _) => [.. Enumerable.Range(0, length).Select(_ => random.NextSingle())];
        float[][] rows = [.. Enumerable.Range(0, 4).Select(Row)];
        var transform = new FourRowTransform(length);

        transform.Run(rows);

        for (int bin = 0; bin < length; bin++)
        {
            Assert.All(rows, (row, index) => Assert.Equal(0, (transform[bin, index] - FourierSum(row, bin)).Magnitude, 1e-5));
        }
    }

    private static Complex FourierSum(float[] row, int bin)
    {
        Complex sum = 0;
        for (int n = 0; n < row.Length; n++)
        {
            double hann = Math.Pow(Math.Sin(Math.PI * n / row.Length), 2) / Math.Sqrt(3.0 * row.Length / 8);
            sum += Complex.FromPolarCoordinates(hann * row[n], -2 * Math.PI * bin * n / row.Length);
        }

        return sum;
    }
}
