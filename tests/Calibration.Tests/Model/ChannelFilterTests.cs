using System.Numerics;

namespace SyndromeMonitor.Calibration.Tests;

public class ChannelFilterTests
{
    private static readonly ChannelFilter Filter = new(Pole: 0.6, Second: -0.1, Zero: 0.3);

    [Fact]
    public void Its_gain_is_1_and_its_delay_the_slope_of_its_phase_at_low_frequency()
    {
        const double Frequency = 1e-5;

        var response = Filter.Response(Complex.FromPolarCoordinates(1, -Frequency));

        Assert.Equal(1, response.Magnitude, 1e-8);
        Assert.Equal(-response.Phase / Frequency, Filter.Delay, 1e-8);
    }

    [Fact]
    public void Undoing_its_impulse_response_gives_the_impulse_across_chunks()
    {
        // y[n] = 0.6·y[n − 1] − 0.1·y[n − 2] + x[n] + 0.3·x[n − 1], whose gain is 1.3/0.5.
        float[] filtered = [.. new[] { 1, 0.9f, 0.44f, 0.174f, 0.0604f }.Select(value => value * 0.5f / 1.3f)];
        float[] white = new float[5];
        ChannelFilter.Memory memory = default;

        Filter.Undo(filtered.AsSpan(..2), white.AsSpan(..2), ref memory);
        Filter.Undo(filtered.AsSpan(2..), white.AsSpan(2..), ref memory);

        Assert.All(white, (value, n) => Assert.Equal(n == 0 ? 1 : 0, value, 1e-6));
    }
}
