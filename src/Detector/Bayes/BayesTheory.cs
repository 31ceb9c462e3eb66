namespace SyndromeMonitor.Detector;

/// <summary>The Bayesian detector's model of a step, and its predicted false alarms and response times.</summary>
internal static class BayesTheory
{
    /// <summary>
    /// The weight that the test moves to the error subspaces in a τm. It sets the unit of the threshold, and nothing else.
    /// </summary>
    public const double InflowPerTauM = 3;

    // These limits are no fits. They lie beyond the fitted range of steps, and keep the law sane there.
    private const double MostShortfall = 0.35;
    private const double MostEtaTimesStep = 0.25;

    // The threshold at which the shortfall leaves the rate as it is: about where the ratio's tail begins.
    private const double PivotThreshold = 100;

    /// <summary>Σ 1/τ over a pair's channels: the variance that its log likelihood ratio gains in a second.</summary>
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
        double square = CorrelatorTheory.AveragedSquare(unseen);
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
    public static double MeanSquare(MeasurementSettings measurement, int channel, double step)
    {
        double signal = CorrelatorTheory.AveragedSquare(CorrelatorTheory.Decay(measurement, channel / 2) * step);
        return (measurement.TauM[channel] / step) + signal;
    }

    /// <summary>False alarms per second are Rate / H^Exponent.</summary>
    /// <remarks>
    /// For short steps that is the inflow over H, since the ratio is a martingale but for the inflow. Longer steps overshoot H.
    /// Where the gauge qubit dephases within a step, the model is a little too sure, which lowers the exponent.
    /// </remarks>
    public static (double Rate, double Exponent) Tail(MeasurementSettings measurement, double step, TailFit fit)
    {
        double length = step / measurement.TauM.Mean;
        double dephasing = step * (CorrelatorTheory.Decay(measurement, 0) + CorrelatorTheory.Decay(measurement, 1)) / 2;
        double shortfall = Math.Min(MostShortfall, fit.Shortfall * Math.Pow(dephasing, fit.ShortfallPower) * Math.Sqrt(length));
        double overshoot = Math.Exp(fit.Overshoot * Math.Sqrt(Math.Min(MostEtaTimesStep, measurement.Efficiency.Mean * length)));
        return (InflowPerTauM / measurement.TauM.Mean / overshoot / Math.Pow(PivotThreshold, shortfall), 1 - shortfall);
    }

    /// <summary>The mean time from an error to its alarm, in which the ratio grows exponentially up to H.</summary>
    public static double ResponseTime(BayesDesign design, Syndrome error, ResponseFit fit)
    {
        // A Z error flips the X pair, an X error the Z pair, and a Y error both.
        double ofXPair = error == Syndrome.X ? 0 : Growth(design.Measurement, 0, design.StepPeriod, fit);
        double ofZPair = error == Syndrome.Z ? 0 : Growth(design.Measurement, 1, design.StepPeriod, fit);
        double growth = ofXPair + ofZPair;
        double baseline = fit.Baseline * InflowPerTauM * design.Prior.Share[(int)error] / (design.Measurement.TauM.Mean * growth);
        return Math.Log(1 + (design.Threshold / baseline)) / growth;
    }

    // The growth of the log likelihood ratio per second once this pair has flipped: that of Gaussian signals with the same
    // spectrum, times a fitted factor for what the filter knows of the gauge qubit.
    private static double Growth(MeasurementSettings measurement, int pair, double step, ResponseFit fit)
    {
        double tauM = (measurement.TauM[2 * pair] + measurement.TauM[(2 * pair) + 1]) / 2;
        double peak = 2 * Strength(measurement, pair) / CorrelatorTheory.Decay(measurement, pair);
        double eta = (measurement.Efficiency[2 - (2 * pair)] + measurement.Efficiency[3 - (2 * pair)]) / 2;
        double gain = 1 + (fit.Gain * eta * (1 + (eta * eta)));
        double loss = 1 + ((fit.StepLoss + (fit.StepLossPerEta * eta)) * Math.Sqrt(step / tauM));
        return (1 - (1 / Math.Sqrt(1 + peak))) * (gain / loss) / tauM;
    }
}
