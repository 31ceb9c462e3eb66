using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>Times are in units of τm.</summary>
public class CorrelatorDesignTests
{
    [Theory]
    [InlineData(1, 0.34185, 0.74524, 2.12866)]
    [InlineData(0.5, 0.24683, 0.66950, 2.20372)]
    public void The_optimum_is_the_papers(double efficiency, double tauC, double mean, double noisePower)
    {
        var design = Choose(efficiency, new());

        Assert.Equal(tauC, design.TauC, 1e-5);
        Assert.Equal(mean, design.Mean.C12, 1e-5);
        Assert.Equal(noisePower, design.NoisePower.C34, 1e-5);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.2)]
    [InlineData(0.8)]
    public void The_optimum_is_the_root_of_the_papers_polynomial_at_any_efficiency(double eta)
    {
        double s = Choose(eta, new()).TauC / eta;

        double polynomial = (8 * eta * Math.Pow(s, 3) * (s + 2)) + (4 * Math.Pow(s * (1 + s), 2))
            + ((Math.Pow(s, 4) + (2 * Math.Pow(s, 3)) - (2 * s) - 1) / eta);
        Assert.Equal(0, eta * polynomial, 1e-6);
    }

    [Theory]
    [InlineData(1, 1, 22.65)]
    [InlineData(0.5, 1, 28.25)]
    [InlineData(1, 1.43, 21.65)]
    [InlineData(0.5, 1.43, 27.06)]
    public void The_Gaussian_formula_gives_the_papers_response_times(double efficiency, double theta, double responseTime)
    {
        var design = Choose(efficiency, new() { Theta = theta, Integration = responseTime / Math.Log(2 / (2 - theta)) });

        Assert.Equal(responseTime, design.ResponseTime, 1e-9);
        Assert.Equal(1, design.GaussianFalseAlarmRate / 2e-5, 0.005);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(0.3, 1, 1)]
    [InlineData(0.5, 0.7, 1.6)]
    public void At_a_short_step_the_full_statistics_have_the_papers_mean_and_noise(double efficiency, double tauU, double tauV)
    {
        var measurement = new MeasurementSettings { TauM = new(tauU, tauV, 1, 1), Efficiency = efficiency };

        var noise = new PairNoise(measurement, 0, 0.3, 1e-4);

        Assert.Equal(CorrelatorTheory.Mean(measurement, 0, 0.3), noise.Mean, 1e-4);
        Assert.Equal(1, noise.NoisePower * noise.TauM / CorrelatorTheory.NoisePower(measurement, 0, 0.3), 0.01);
    }

    // From an independent Monte Carlo run at a step of 0.1, none of which went into the fit.
    [Theory]
    [InlineData(1, 10, 4.73e-3)]
    [InlineData(1, 15, 8.14e-4)]
    [InlineData(1, 20, 1.51e-4)]
    [InlineData(1, 25, 2.91e-5)]
    [InlineData(0.5, 15, 2.82e-3)]
    [InlineData(0.5, 25, 2.37e-4)]
    [InlineData(0.5, 35, 2.14e-5)]
    public void The_corrected_rate_matches_known_Monte_Carlo_results(double efficiency, double integration, double rate) =>
        Assert.InRange(Choose(efficiency, new() { Integration = integration }).FalseAlarmRate / rate, 1 / 1.15, 1.15);

    [Fact]
    public void Twice_the_measured_noise_power_takes_about_twice_the_integration()
    {
        var ideal = Choose(0.5, new());

        var noisy = Choose(0.5, new() { Mean = ideal.Mean, NoisePower = 2 * ideal.NoisePower.C12 });

        // Twice the noise at twice Tc is the same process at half the speed, so at half the rate. That saves a little of Tc.
        double forTwiceTheRate = Choose(0.5, new() { FalseAlarmRate = 4e-5 }).Integration;
        Assert.Equal(2, noisy.Integration / forTwiceTheRate, 0.1);
        Assert.Equal(2e-5, noisy.FalseAlarmRate, 1e-10);
    }

    [Fact]
    public void Any_allowed_settings_give_a_finite_design()
    {
        var random = new Random(1);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        for (int round = 0; round < 300; round++)
        {
            var measurement = new MeasurementSettings
            {
                TauM = PerChannel.From(_ => Between(1, 100)),
                Efficiency = PerChannel.From(_ => Between(1e-3, 1)),
            };
            var detector = new DetectorSettings
            {
                Kernel = (CorrelatorKernel)random.Next(2),
                Theta = Between(0.05, 1.95),
                TauC = round % 2 == 0 ? null : Between(1e-4, 1e3),
                FalseAlarmRate = Between(1e-15, 1),
            };

            var design = CorrelatorDesign.Choose(measurement, detector, Between(1e-6, 1));

            Assert.True(double.IsFinite(design.Integration) && design.FalseAlarmRate >= 0, $"{measurement} {detector} {design}");
        }
    }

    private static CorrelatorDesign Choose(double efficiency, DetectorSettings detector) =>
        CorrelatorDesign.Choose(new MeasurementSettings { TauM = 1, Efficiency = efficiency }, detector, 0.1);
}
