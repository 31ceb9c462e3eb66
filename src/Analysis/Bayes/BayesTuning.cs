using SyndromeMonitor.Analysis.Statistics;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Analysis.Bayes;

/// <summary>
/// The Bayesian detector fitted to a recording, beside the correlator at the same false-alarm rate. Times are in seconds.
/// </summary>
/// <param name="Settings">Those given, with kind = bayes, its whitening and the law of its false alarms.</param>
/// <param name="CorrelatorDelay">The mean time from an X, a Y or a Z error to the correlator's alarm.</param>
/// <param name="BayesDelay">The same for the Bayesian detector.</param>
/// <param name="DelaysWereMeasured">False if the recording's stretches were too few or too short, so that both are
/// predictions.</param>
internal sealed record BayesTuning(MonitorSettings Settings, double CorrelatorDelay, double BayesDelay, bool DelaysWereMeasured)
{
    // Less of a gain than this is not worth a detector that must know the rig so well.
    private const double LeastGain = 1.1;

    public bool BayesServesBetter => CorrelatorDelay > LeastGain * BayesDelay;

    public string Summary =>
        $"{(BayesServesBetter ? "The Bayesian detector (detector.kind = \"bayes\")" : "The correlator")} serves this rig better. "
        + (DelaysWereMeasured ? "With errors put into this recording, the" : "The recording is too short to time them. In theory the")
        + FormattableString.Invariant(
            $" Bayesian detector answers in {BayesDelay * 1e6:G3} µs on average and the correlator in {CorrelatorDelay * 1e6:G3} µs,")
        + " when set for the same false-alarm rate.";

    /// <param name="settings">Calibrated for the correlator.</param>
    /// <param name="cleanSteps">The recording's error-free steps at a decimation, anew for each call. Starts marks a new
    /// stretch.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static BayesTuning Tune(
        MonitorSettings settings, Func<int, IEnumerable<(bool Starts, Signals Steps)>> cleanSteps, CancellationToken cancellation)
    {
        void Pass(Action? start, Action<Signals> add, Func<bool>? hasEnough = null)
        {
            foreach (var (starts, steps) in cleanSteps(settings.Input.Decimate).TakeWhile(_ => hasEnough?.Invoke() != true))
            {
                cancellation.ThrowIfCancellationRequested();
                (starts ? start : null)?.Invoke();
                add(steps);
            }
        }

        var colour = new NoiseColour();
        Pass(null, colour.Add);
        var detector =
            settings.Detector with { Kind = DetectorKind.Bayes, Whitening = colour.Whitening(), TailRate = null, TailExponent = null };

        var tail = new RatioTail(BayesDesign.Choose(settings.Measurement, detector, settings.Input.StepPeriod));
        Pass(tail.Start, tail.Add);
        if (tail.Law is var (rate, exponent))
        {
            detector = detector with { TailRate = Significant.Round(rate, 4), TailExponent = Significant.Round(exponent, 4) };
        }

        var tuned = settings with { Detector = detector };
        var trials = new FlipTrials(tuned);
        Pass(trials.Start, trials.Add, () => trials.HasEnough);
        var (correlator, bayes) = trials.Delays ?? (Predicted(tuned, DetectorKind.Correlator), Predicted(tuned, DetectorKind.Bayes));
        return new BayesTuning(tuned, correlator, bayes, trials.Delays is not null);
    }

    private static double Predicted(MonitorSettings settings, DetectorKind kind)
    {
        var summary = DetectorSummary.Of(settings.Measurement, settings.Detector with { Kind = kind }, settings.Input.StepPeriod);
        return ((2 * summary.ResponseTime) + summary.ResponseTimeY) / 3;
    }
}
