namespace SyndromeMonitor.Calibration.Tests;

public class MeasuredTextTests
{
    [Theory]
    [InlineData(1.02345, 0.0213, "1.023 ± 0.021")]
    [InlineData(-846.71, 3.34, "-846.7 ± 3.3")]
    [InlineData(1234.4, 56.2, "1234 ± 56")]
    [InlineData(1.2341e-7, 2.1e-9, "(1.234 ± 0.021)e-7")]
    [InlineData(0.123456, 0, "0.1235")]
    [InlineData(0.123456, double.NaN, "0.1235")]
    public void A_value_ends_where_the_second_digit_of_its_error_does(double value, double error, string text) =>
        Assert.Equal(text, MeasuredText.Plain(new Measured(value, error)));

    [Theory]
    [InlineData(620.6e-9, 18e-9, "621 ± 18 ns")]
    [InlineData(55.5e-6, 3.2e-6, "55.5 ± 3.2 µs")]
    [InlineData(0.2e-6, 3.2e-6, "0.2 ± 3.2 µs")]
    public void A_time_takes_the_unit_of_its_value_or_of_a_larger_error(double value, double error, string text) =>
        Assert.Equal(text, MeasuredText.Time(new Measured(value, error)));

    [Theory]
    [InlineData(625e3, 12e3, "625 ± 12 kHz")]
    [InlineData(4.351e6, 11e3, "4.351 ± 0.011 MHz")]
    public void A_frequency_is_in_kilohertz_or_megahertz(double value, double error, string text) =>
        Assert.Equal(text, MeasuredText.Frequency(new Measured(value, error)));

    [Theory]
    [InlineData(57_123, 2_689, "57100 ± 2700 /s")]
    [InlineData(12.34, 4.56, "12.3 ± 4.6 /s")]
    public void A_rate_is_rounded_to_its_error(double value, double error, string text) =>
        Assert.Equal(text, MeasuredText.Rate(new Measured(value, error)));
}
