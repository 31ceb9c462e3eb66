using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The Bayesian detector's settings with nothing left open, and what to expect of it. Times are in seconds.</summary>
internal sealed record BayesDesign
{
    // Below the least, the ratio's usual level raises alarms. Above the most, single precision has no room for it.
    public const double LeastThreshold = 30;
    public const double MostThreshold = 1e18;

    public required MeasurementSettings Measurement { get; init; }

    public required double StepPeriod { get; init; }

    public required ErrorPrior Prior { get; init; }

    /// <summary>For each channel, the weights of earlier steps that are taken off each step.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Whitening { get; init; }

    /// <summary>A channel whose steps have a larger mean square is turned down to this.</summary>
    public required PerChannel MeanSquare { get; init; }

    /// <summary>H: the alarm is raised when the error subspaces weigh this many times the code space.</summary>
    public required double Threshold { get; init; }

    /// <summary>False alarms per second.</summary>
    public required double FalseAlarmRate { get; init; }

    /// <summary>What turns the ratio of weights into the odds of an error, at the prior's rate.</summary>
    public double OddsPerRatio => Prior.TotalRate * Measurement.TauM.Mean / BayesTheory.InflowPerTauM;

    /// <summary>The probability of the code space below which the alarm is raised.</summary>
    public double ProbabilityThreshold => 1 / (1 + (Threshold * OddsPerRatio));

    /// <inheritdoc cref="BayesTheory.StepModel"/>
    public (double Size, double Coherence) StepModel(int pair) => BayesTheory.StepModel(Measurement, pair, StepPeriod);

    /// <summary>The mean time from an error to its alarm.</summary>
    public double ResponseTime(Syndrome error) => BayesTheory.ResponseTime(this, error, ResponseFit.Default);

    /// <summary>Fills in whatever <paramref name="detector"/> leaves open.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static BayesDesign Choose(MeasurementSettings measurement, DetectorSettings detector, double stepPeriod)
    {
        Require.Positive(stepPeriod, "The sample period");
        measurement.Validate();
        detector.Validate();
        var theory = BayesTheory.Tail(measurement, stepPeriod, TailFit.Default);
        double tail = detector.TailRate ?? theory.Rate;
        double exponent = detector.TailExponent ?? theory.Exponent;
        double target = detector.FalseAlarmRate ?? (DetectorSettings.DefaultFalseAlarmsPerTauM / measurement.TauM.Mean);
        double threshold = detector.Threshold ?? Math.Clamp(Math.Pow(tail / target, 1 / exponent), LeastThreshold, MostThreshold);
        return new BayesDesign
        {
            Measurement = measurement,
            StepPeriod = stepPeriod,
            Prior = new ErrorPrior(detector.ErrorRates, measurement.TauM.Mean),
            Whitening = detector.Whitening ?? [[], [], [], []],
            MeanSquare = PerChannel.From(channel => BayesTheory.MeanSquare(measurement, channel, stepPeriod)),
            Threshold = threshold,
            FalseAlarmRate = tail / Math.Pow(threshold, exponent),
        };
    }
}
