using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design.Tests;

public class CurveTextTests
{
    private static readonly CurvePoint Slow = Point(30, 0.3);
    private static readonly CurvePoint Middle = Point(1000, 0.2);
    private static readonly CurvePoint Fast = Point(30000, 0.1);

    [Theory]
    [InlineData(0.4, "The code beats the best bare qubit:", false)]
    [InlineData(0.25, "The code beats the best bare qubit:", true)]
    [InlineData(0.205, "The code does about as well as the best bare qubit:", true)]
    [InlineData(0.15, "The code does worse than the best bare qubit unless", true)]
    [InlineData(0.05, "The code does worse than the best bare qubit at every false-alarm rate:", false)]
    public void The_verdict_and_the_warning_follow_the_bare_qubit(double bare, string verdict, bool warnsOfConfigured)
    {
        var curve = Curve(bare);

        Assert.StartsWith(verdict, CurveText.Conclusion(curve), StringComparison.Ordinal);
        Assert.Equal(warnsOfConfigured, CurveText.ConfiguredWarning(curve) is not null);
    }

    [Fact]
    public void A_lab_that_would_lose_without_the_check_is_told()
    {
        Assert.Contains("Without the check", Assert.Single(CurveText.Warnings(Curve(bare: 0.3))), StringComparison.Ordinal);
        Assert.Empty(CurveText.Warnings(Curve(bare: 0.5)));
    }

    [Fact]
    public void A_row_has_its_mark_and_the_digits_that_its_intervals_justify() => Assert.Equal(
        ["1,000/s *", "10 µs", "25.0 ± 1.0", "(3.0 ± 0.2)e-7", "20.0 ± 1.0", "40.0 ± 1.0"], CurveText.Table(Curve(0.4)).Rows[1]);

    [Theory]
    [InlineData(0.003, "0.003/s")]
    [InlineData(19.63, "19.6/s")]
    [InlineData(12_345, "12,300/s")]
    public void A_rate_has_three_digits_and_no_prefix(double rate, string text) => Assert.Equal(text, CurveText.Rate(rate));

    private static CurvePoint Point(double rate, double error)
    {
        static Estimate About(double value) => new(value, value - 0.01, value + 0.01);
        return new CurvePoint(rate, 10e-6, About(0.1), About(0.25), new(3e-9, 2.8e-9, 3.2e-9), About(error), About(2 * error));
    }

    private static YieldCurve Curve(double bare) => new()
    {
        Points = [Slow, Middle, Fast],
        Recommended = Middle,
        Configured = Slow,
        AllowedLoss = 0.25,
        BareQubitError = bare,
        ErrorsPerShot = 2,
        Storage = 32e-6,
        Readout = 12e-6,
    };
}
