using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration.Bayes;

/// <summary>
/// The Bayesian detector fitted to a recording, beside the correlator at the same false-alarm rate. Times are in seconds.
/// </summary>
/// <param name="Settings">Those given, with kind = bayes, its whitening and the law of its false alarms.</param>
/// <param name="CorrelatorDelay">The mean time from an X, a Y or a Z error to the correlator's alarm.</param>
/// <param name="BayesDelay">The same for the Bayesian detector.</param>
/// <param name="DelaysWereMeasured">False if the recording was too short, so that both are predictions.</param>
internal sealed record BayesTuning(MonitorSettings Settings, double CorrelatorDelay, double BayesDelay, bool DelaysWereMeasured)
{
    // Less of a gain than this is not worth a detector that must know the rig so well.
    private const double LeastGain = 1.1;

    public bool BayesServesBetter => CorrelatorDelay > LeastGain * BayesDelay;

    public string Summary
    {
        get
        {
            string better = BayesServesBetter ? "The Bayesian detector (detector.kind = \"bayes\")" : "The correlator";
            string basis = DelaysWereMeasured
                ? "With errors put into this recording,"
                : "The recording is too short to time them. In theory";
            return $"{better} serves this rig better. {basis} the Bayesian detector answers in {Show.Time(BayesDelay)} on "
                + $"average and the correlator in {Show.Time(CorrelatorDelay)}, when set for the same false-alarm rate.";
        }
    }

    /// <summary>The settings with the whitening and the law of false alarms. The kind stays as it is.</summary>
    /// <param name="settings">Calibrated for the correlator.</param>
    /// <param name="errorFree">Steps without errors, which are read more than once.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static MonitorSettings Fit(
        MonitorSettings settings, IEnumerable<(bool Starts, Signals Steps)> errorFree, CancellationToken cancellation)
    {
        var whitening = new WhiteningFit();
        foreach (var steps in RunTogether(errorFree, cancellation))
        {
            whitening.Add(steps);
        }

        var detector = settings.Detector with { Whitening = whitening.Weights(), TailRate = null, TailExponent = null };
        var tail = new FalseAlarmTail(BayesDesign.Choose(settings.Measurement, detector, settings.Input.StepPeriod));
        foreach (var steps in RunTogether(errorFree, cancellation))
        {
            tail.Add(steps);
        }

        if (tail.Law is var (rate, exponent))
        {
            detector = detector with { TailRate = Significant.Round(rate, 4), TailExponent = Significant.Round(exponent, 4) };
        }

        return settings with { Detector = detector };
    }

    /// <summary>Times both detectors, with settings from <see cref="Fit"/> at the false-alarm rate that is to be used.</summary>
    public static BayesTuning Time(
        MonitorSettings fitted, IEnumerable<(bool Starts, Signals Steps)> errorFree, CancellationToken cancellation)
    {
        // Tc or H may have been given, and each binds only its own detector.
        double rate = fitted.Predict().FalseAlarmRate;
        var sameRate = fitted with
        {
            Detector = fitted.Detector with { FalseAlarmRate = rate, Integration = null, Threshold = null },
        };
        var trials = new DelayTrials(sameRate);
        foreach (var steps in RunTogether(errorFree, cancellation).TakeWhile(_ => !trials.HasEnough))
        {
            trials.Add(steps);
        }

        var (correlator, bayes) =
            trials.Delays ?? (Predicted(sameRate, DetectorKind.Correlator), Predicted(sameRate, DetectorKind.Bayes));
        var tuned = fitted with { Detector = fitted.Detector with { Kind = DetectorKind.Bayes } };
        return new BayesTuning(tuned, correlator, bayes, trials.Delays is not null);
    }

    // A detector needs longer to settle and answer than a short shot lasts. To it, a join between two shots is only one more of
    // the gauge qubit's many jumps.
    private static IEnumerable<Signals> RunTogether(
        IEnumerable<(bool Starts, Signals Steps)> chunks, CancellationToken cancellation)
    {
        foreach (var (_, steps) in chunks)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return steps;
        }
    }

    private static double Predicted(MonitorSettings settings, DetectorKind kind)
    {
        var summary = DetectorSummary.Of(settings.Measurement, settings.Detector with { Kind = kind }, settings.Input.StepPeriod);
        return ((2 * summary.ResponseTime) + summary.ResponseTimeY) / 3;
    }
}
