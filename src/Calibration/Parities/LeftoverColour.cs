namespace SyndromeMonitor.Calibration;

/// <summary>
/// Four weights cannot whiten every amplifier's noise. The fit then has the noise density at zero frequency wrong, and so τm.
/// The residuals show by how much, summed over the lags at which whitening may have left a correlation.
/// </summary>
internal static class LeftoverColour
{
    private const int Steps = 2 * ParityModel.Order;

    // A factor nearer to 1 than this many standard errors would only add its own noise.
    private const double Significance = 3;

    /// <summary>A channel's τm in steps.</summary>
    public static Measured TauM(ParityFit fit, int channel)
    {
        var fitted = fit.Measure(model => model.TauM(channel));
        int lags = (int)Math.Ceiling((double)Steps / fit.Slices.Length);
        double density = Density(fit, channel, lags) * fit.Slices.Length;
        double error = density * Math.Sqrt(2.0 * ((2 * lags) + 1) / fit.Slices.Count);
        return Math.Abs(density - fitted.Value) > Significance * error
            ? new Measured(density, density * double.Hypot(fitted.RelativeError, error / density))
            : fitted;
    }

    private static double Density(ParityFit fit, int channel, int lags)
    {
        double[] parity = fit.Parities[channel];
        double[] residual = [.. fit.Slices.Whitened(fit.Model, channel).Zip(parity, (seen, expected) => seen - expected)];

        // Where the parity is in doubt, its estimate has taken up that much of the noise.
        double Covariance(int lag) => (
            from shot in Enumerable.Range(0, fit.Slices.Shots)
            let slices = fit.Slices.Of(shot)
            from slice in Enumerable.Range(slices.First, Math.Max(0, slices.End - slices.First - lag))
            select (residual[slice] * residual[slice + lag]) + Doubt(parity[slice], parity[slice + lag]))
            .DefaultIfEmpty().Average();
        return Covariance(0) + (2 * Enumerable.Range(1, lags).Sum(Covariance));
    }

    // The covariance of two signs with these means, if at most one flip lies between them and its direction is known.
    private static double Doubt(double one, double other) => 1 - Math.Abs(one - other) - (one * other);
}
