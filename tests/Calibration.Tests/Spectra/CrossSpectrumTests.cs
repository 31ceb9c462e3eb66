using System.Numerics;

namespace SyndromeMonitor.Calibration.Tests;

public class CrossSpectrumTests
{
    private const int Length = 64;
    private const int Ticks = 1 << 16;

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void Noise_behind_one_pole_has_that_poles_spectrum(double pole)
    {
        var spectrum = SpectrumOf(GaussianNoise.Record(Ticks, pole));

        Assert.Equal((2 * Ticks / Length) - 1, spectrum.Segments);
        Assert.Empty(spectrum.Lines);
        Assert.All(BinsOf(spectrum), bin =>
        {
            double expected = 1 / (1 - (2 * pole * Math.Cos(spectrum.Frequency(bin))) + (pole * pole));
            Assert.Equal(1, spectrum[bin, 1, 1].Real / expected, Tolerance(spectrum));
            Assert.Equal(0, spectrum[bin, 1, 3].Magnitude / expected, Tolerance(spectrum));
        });
    }

    [Fact]
    public void A_row_that_is_a_tick_behind_another_has_a_phase_of_minus_the_frequency()
    {
        float previous = 0;
        float Delayed(float value)
        {
            float delayed = previous;
            previous = value;
            return delayed;
        }

        var trace = GaussianNoise.Record(Ticks).Changed((_, values, column) => column == 1 ? Delayed(values[0]) : values[column]);
        var spectrum = SpectrumOf(trace);

        Assert.All(BinsOf(spectrum), bin =>
        {
            var expected = Complex.FromPolarCoordinates(1, -spectrum.Frequency(bin));
            Assert.Equal(0, (spectrum[bin, 1, 0] - expected).Magnitude, Tolerance(spectrum));
        });
    }

    [Fact]
    public void Pickup_marks_its_bin_and_three_on_each_side()
    {
        var trace = GaussianNoise.Record(Ticks).Changed((tick, values, column) => values[column] + double.SinPi(tick / 2.0));

        Assert.Equal(Enumerable.Range((Length / 4) - 3, 7), SpectrumOf(trace).Lines);
    }

    private static CrossSpectrum SpectrumOf(MemoryTrace trace) => new(Length, Math.PI, 4, Segment.Cut(Length, trace.Steps));

    private static IEnumerable<int> BinsOf(CrossSpectrum spectrum) =>
        Enumerable.Range(0, spectrum.Bins).Skip(CrossSpectrum.FirstBin);

    // Four standard errors of a bin.
    private static double Tolerance(CrossSpectrum spectrum) => 4 / Math.Sqrt(spectrum.Segments);
}
