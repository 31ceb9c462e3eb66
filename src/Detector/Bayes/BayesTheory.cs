namespace SyndromeMonitor.Detector;

/// <summary>
/// What to expect of the Bayesian detector. The fitted numbers come from Monte Carlo; docs/bayes.md gives their accuracy.
/// </summary>
internal static class BayesTheory
{
    /// <summary>
    /// The weight that the test moves to the error subspaces in a τm. It sets the unit of the threshold, and nothing else.
    /// </summary>
    public const double InflowPerTauM = 3;

    /// <summary>Σ 1/τ over a pair's channels: the variance that its evidence gains in a second.</summary>
    public static double Strength(MeasurementSettings measurement, int pair) =>
        (1 / measurement.TauM[2 * pair]) + (1 / measurement.TauM[(2 * pair) + 1]);

    /// <summary>
    /// How the filter models the gauge component that this pair measures: the size of its signal, and what a step leaves of it
    /// beyond the other pair's kicks. For short steps these are 1 and exp(−(1/η − 1)·dt/τm).
    /// </summary>
    public static (double Size, double Coherence) StepModel(MeasurementSettings measurement, int pair, double step)
    {
        // A step averages a signal that dephases within it. The model keeps that average's mean square and its sum over all lags,
        // given that the X pair kicks at both ends of a step and the Z pair once in the middle.
        double unseen = Math.Max(0, CorrelatorTheory.Decay(measurement, pair) - (Strength(measurement, 1 - pair) / 2)) * step;
        double square = AveragedSquare(unseen);
        double flipOdds = unseen * square / 2;
        if (pair == 0)
        {
            // If x flips between its two kicks the step's signal is 0, which the kicks make too unlikely by exp(−a/2).
            flipOdds = Math.Min(1, flipOdds / (1 - flipOdds));
            square *= 1 + flipOdds;
            flipOdds *= Math.Exp(Strength(measurement, 0) * step * square / 2);
        }

        // The order of the X and Z kicks within a step is unknown, which turns the gauge qubit by an angle of variance aX·aZ/4.
        double blur = Math.Exp(-Strength(measurement, 0) * Strength(measurement, 1) * step * step / 8);
        return (Math.Sqrt(square), (1 - flipOdds) / (1 + flipOdds) * blur);
    }

    /// <summary>The mean square of a channel's steps: its noise, and its signal averaged over a step.</summary>
    public static double MeanSquare(MeasurementSettings measurement, int channel, double step) =>
        (measurement.TauM[channel] / step) + AveragedSquare(CorrelatorTheory.Decay(measurement, channel / 2) * step);

    /// <summary>
    /// False alarms per second are Rate / H^Exponent. For short steps that is the inflow over H, since the ratio is a martingale but
    /// for the inflow. Longer steps overshoot H, and where the gauge qubit dephases within a step, the model is a little too sure.
    /// </summary>
    public static (double Rate, double Exponent) Tail(MeasurementSettings measurement, double step)
    {
        double length = step / measurement.TauM.Mean;
        double dephasing = step * (CorrelatorTheory.Decay(measurement, 0) + CorrelatorTheory.Decay(measurement, 1)) / 2;
        double shortfall = Math.Min(0.35, 0.09 * Math.Pow(dephasing, 1.3) * Math.Sqrt(length));
        double overshoot = Math.Exp(1.15 * Math.Sqrt(Math.Min(0.25, measurement.Efficiency.Mean * length)));
        return (InflowPerTauM / measurement.TauM.Mean / overshoot / Math.Pow(100, shortfall), 1 - shortfall);
    }

    /// <summary>
    /// The mean time from an error to its alarm, in which the ratio grows exponentially from its everyday level to H.
    /// </summary>
    public static double ResponseTime(MeasurementSettings measurement, ErrorPrior prior, double step, double threshold, Syndrome error)
    {
        double growth =
            (error == Syndrome.X ? 0 : Growth(measurement, 0, step)) + (error == Syndrome.Z ? 0 : Growth(measurement, 1, step));
        double everyday = 5.5 * InflowPerTauM * prior.Share[(int)error] / (measurement.TauM.Mean * growth);
        return Math.Log(1 + (threshold / everyday)) / growth;
    }

    // The mean square of a unit signal, averaged over a time in which its correlation falls by exp(−decay).
    private static double AveragedSquare(double decay) =>
        decay < 1e-4 ? 1 - (decay / 3) : 2 * (decay - 1 + Math.Exp(-decay)) / (decay * decay);

    // The growth of the log likelihood ratio per second once this pair has flipped: that of Gaussian signals with the same spectrum,
    // times a fit for what the filter learns of the gauge qubit besides.
    private static double Growth(MeasurementSettings measurement, int pair, double step)
    {
        double tauM = (measurement.TauM[2 * pair] + measurement.TauM[(2 * pair) + 1]) / 2;
        double peak = 2 * Strength(measurement, pair) / CorrelatorTheory.Decay(measurement, pair);
        double eta = (measurement.Efficiency[2 - (2 * pair)] + measurement.Efficiency[3 - (2 * pair)]) / 2;
        double besides = (1 + (0.55 * eta * (1 + (eta * eta)))) / (1 + ((0.2 + (0.75 * eta)) * Math.Sqrt(step / tauM)));
        return (1 - (1 / Math.Sqrt(1 + peak))) * besides / tauM;
    }
}
