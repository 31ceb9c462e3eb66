namespace SyndromeMonitor.Codes.Tests;

public class ShowTests
{
    [Fact]
    public void Figures_are_shown_to_three_digits_in_a_fitting_unit() => Assert.Equal(
        ["34.8 µs", "1 ms", "0 s", "20/s", "10 M ticks/s", "1.23e-5", "n/a", "12.3%", "1.5 GB", "12,345"],
        [
            Show.Time(34.76e-6), Show.Time(999.9e-6), Show.Time(0), Show.Rate(20), Show.Rate(1e7, "ticks"), Show.Number(1.234e-5),
            Show.Time(double.NaN), Show.Percent(0.1234), Show.Bytes(1.5e9), Show.Count(12345),
        ]);
}
