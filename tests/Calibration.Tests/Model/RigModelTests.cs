using System.Numerics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration.Tests;

public class RigModelTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.01, 0)]
    [InlineData(0.05, 0.25)]
    public void A_clean_rig_has_white_noise_and_a_Lorentzian_that_each_pair_shares(double frequency, double flipped)
    {
        const double TauM = 200;
        const double Gamma = 0.01;
        double[] values = new double[RigModel.Count];
        values.AsSpan(RigModel.LogTauMs, 4).Fill(Math.Log(TauM));
        values.AsSpan(RigModel.LogDecays, 2).Fill(Math.Log(Gamma));
        var model = new RigModel(values, CrosstalkStage.BeforeDelay).WithFlipped(flipped);
        double lorentzian = 2 * Gamma / ((Gamma * Gamma) + (frequency * frequency));
        var matrix = new Complex[16];

        model.Spectrum(frequency, matrix);

        Assert.Equal(TauM + lorentzian, matrix[0].Real, 0.01);
        Assert.Equal((1 - (2 * flipped)) * lorentzian, matrix[1].Real, 0.01);
        Assert.Equal(Complex.Zero, matrix[2]);
        Assert.Equal(1 / (Gamma * TauM), model.Efficiency(0), 1e-12);
    }
}
