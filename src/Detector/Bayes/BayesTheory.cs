namespace SyndromeMonitor.Detector;

/// <summary>What to expect of the Bayesian detector. The fitted numbers come from Monte Carlo; docs/bayes.md gives their accuracy.</summary>
internal static class BayesTheory
{
    /// <summary>The weight that the test moves to the error subspaces in a τm. It sets the unit of the threshold, and nothing else.</summary>
    public const double InflowPerTauM = 3;

    /// <summary>Σ 1/τ over a pair's channels: the variance that its evidence gains in a second.</summary>
    public static double Strength(MeasurementSettings measurement, int pair) =>
        (1 / measurement.TauM[2 * pair]) + (1 / measurement.TauM[(2 * pair) + 1]);

    /// <summary>
    /// What a step of this pair leaves of the gauge component that it does not measure. Besides inefficiency, the order of the
    /// X and Z kicks within a step is unknown, which turns the gauge qubit by an angle of variance aX·aZ/4.
    /// </summary>
    public static double Coherence(MeasurementSettings measurement, int pair, double step)
    {
        double unseen = CorrelatorTheory.Decay(measurement, 1 - pair) - (Strength(measurement, pair) / 2);
        return Math.Exp(-(unseen * step) - (Strength(measurement, 0) * Strength(measurement, 1) * step * step / 8));
    }

    /// <summary>The mean square of a channel's steps: its noise, and its signal averaged over a step.</summary>
    public static double MeanSquare(MeasurementSettings measurement, int channel, double step) =>
        (measurement.TauM[channel] / step) + (1 / (1 + (CorrelatorTheory.Decay(measurement, channel / 2) * step / 3)));

    /// <summary>False alarms per second times H. It would be the inflow itself, if the ratio did not overshoot H.</summary>
    public static double TailRate(MeasurementSettings measurement, double step) =>
        InflowPerTauM / measurement.TauM.Mean * Math.Exp(-0.6 * Math.Sqrt(step / measurement.TauM.Mean));

    /// <summary>The mean time from an error to its alarm.</summary>
    public static double ResponseTime(MeasurementSettings measurement, ErrorPrior prior, double step, double threshold, Subspace error)
    {
        double gain = ((error & Subspace.Z) != 0 ? Information(measurement, 0) : 0) + ((error & Subspace.X) != 0 ? Information(measurement, 1) : 0);
        double start = InflowPerTauM * prior.Share[(int)error] / (measurement.TauM.Mean * gain);
        return step + (Math.Log(1 + (threshold / start / 5)) / gain);
    }

    // The growth of the log likelihood ratio per second once a pair has flipped, if its signals were Gaussian.
    private static double Information(MeasurementSettings measurement, int pair)
    {
        double strength = Strength(measurement, pair), peak = 2 * strength / CorrelatorTheory.Decay(measurement, pair);
        return 2 / (measurement.TauM[2 * pair] + measurement.TauM[(2 * pair) + 1]) * (1 - (1 / Math.Sqrt(1 + peak))) * (1 + (0.03 * peak * peak));
    }
}
