using SyndromeMonitor.Calibration.Bayes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Learns a rig from a recording of it, in passes from rough to fine. The rough ones see only the first half of each shot,
/// where errors are fewest and no readout is expected. The fine ones see all the storage, and fit its errors with the rig.
/// </summary>
/// <param name="source">The recording.</param>
/// <param name="given">The sample period, the detector's targets, and any times of a shot. The rest is measured.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Calibrator(TraceSource source, MonitorSettings given, CancellationToken cancellation)
{
    /// <summary>The most that is read. More would add time, and no precision that matters.</summary>
    public const long MostTicks = 1 << 25;

    // Lengths in units of 1/γ, the correlation time of a pair's signal, which is about half of τm.
    private const double StartMargin = 3;
    private const double ErrorSample = 5e4;
    private const double ErrorStretch = 1000;
    private const double DetectorSample = 6e5;

    private readonly StretchReader reader = new(source, cancellation);
    private readonly double period = given.Input.SamplePeriod;

    /// <summary>Told the fraction done.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether input.channels was set, and is not just the default.</summary>
    public bool OrderIsGiven { get; init; }

    /// <exception cref="InputException">The recording does not allow it.</exception>
    public RigCalibration Run()
    {
        var whole = new RawLevels(reader, Stretches.EveryShot(source), MostTicks);
        var rough = RoughFit.Run(reader, given, whole);
        double decay = rough.DecayPerTick;
        Progress?.Report(0.15);

        var readout = ReadoutEdge.Find(reader, rough.Input, whole.Finite, decay);
        var storage = StoragePhase.Of(source, given, whole.Finite, readout, decay);
        var drift = Drift.Find(reader, rough.Input, storage, rough.Measurement.TauM.Max);
        var (finder, errors) = GuessErrors(ErrorFinder.Of(reader, rough, drift.Tracking), storage, decay);
        var start = new ShotStart(reader, finder.Input with { OffsetTracking = null }, finder.Measurement, storage, decay);
        var labels = Labelling.Choose(finder.Wiring, source.NamedChannels, start, readout);
        Progress?.Report(0.3);

        long steadyFrom = (long)((start.Blank / period) + (StartMargin / decay)) + rough.Input.LagTicks.Max();
        var steady = storage.Cut(stretch => (steadyFrom, stretch.End));
        var levels = steady.Length > 0 ? new RawLevels(reader, steady) : throw Refusals.TooLittleStorage(source, 0);
        Refusals.CheckAlive(source, levels);
        bool exchanged = labels.Wiring.Places[0] != finder.Wiring.Places[0];
        var fit = JointFit.Run(finder.Rewired(labels.Wiring), exchanged ? errors.PairsExchanged() : errors, levels, decay);
        var rig = fit.Rig;
        Refusals.CheckPrecise(source, rig, levels.Ticks);
        Progress?.Report(0.6);

        // The start and the drift are taken again for the report, with the channels under their final names.
        drift = Drift.Find(reader, rig.Input, steady, rig.Measurement.TauM.Max);
        var measured = given with
        {
            Input = rig.Input with { OffsetTracking = drift.Tracking, Blank = start.Blank },
            Measurement = rig.Measurement,
            Shot = StoragePhase.Times(source, given, whole.Finite, readout, rig.DecayPerTick, rig.Measurement.TauM.Max),
            Detector = given.Detector with { ErrorRates = [.. Enumerable.Repeat(fit.Rates.PerQubit, 4)] },
        };
        var correlator = new CorrelatorTuning(measured, fit.Errors, decay, coloured: rig.IsFiltered);
        var errorFree = fit.Errors.Repaired(correlator.Settings.Input, DetectorSample / decay);
        var tuned = BayesTuning.Fit(correlator.Settings, errorFree, cancellation);
        Progress?.Report(0.7);

        double? shotLength = storage.Length < ReadoutEdge.FewestShots ? null : storage.UsualTicks() * period;
        var falseAlarms = FalseAlarmChoice.Make(tuned, fit, shotLength, cancellation);
        var settings = falseAlarms.AppliedTo(tuned);
        Progress?.Report(0.9);
        return new RigCalibration
        {
            Source = source,
            Settings = settings,
            Whole = whole,
            Levels = levels,
            Labels = labels,
            KeepsGivenOrder = OrderIsGiven && settings.Input.Channels.SequenceEqual(given.Input.Channels),
            Readout = given.StorageTicks is null ? readout : null,
            Fit = fit,
            Drift = drift,
            Start = new ShotStart(reader, rig.Input, rig.Measurement, storage, decay),
            Cloud = IqCloud.Of(reader, rig.Input, steady, rig.Measurement.TauM.Mean),
            Fading = fit.Rates.AreMeasurable ? Fading.Of(reader, settings, fit.Errors) : null,
            Correlator = correlator,
            FalseAlarms = falseAlarms,
            Alarms = FalseAlarmCheck.Count(settings, errorFree),
            Bayes = BayesTuning.Time(settings, errorFree, cancellation),
            Trial = new TrialRun(reader, settings, whole.Finite),
        };
    }

    /// <summary>
    /// Rough error rates, and the finder with each pair's relative sign put right. The survey takes a pair's usual sign for the
    /// right one, which in a few long shots an early error can make wrong.
    /// </summary>
    private static (ErrorFinder Finder, ErrorModel Errors) GuessErrors(ErrorFinder finder, Stretch[] storage, double decay)
    {
        long eachShot = (long)(Math.Max(ErrorSample / storage.Length, ErrorStretch) / decay);
        var sample = storage.Cut(_ => (0, eachShot)).UpTo(ErrorSample / decay);
        var errors = finder.Guess(sample);
        int[] inverted = [.. Enumerable.Range(0, 2).Where(errors.StartsFlipped).Select(pair => (2 * pair) + 1)];
        if (inverted.Length == 0)
        {
            return (finder, errors);
        }

        var corrected = finder.Rewired(finder.Wiring.Inverted(inverted));
        return (corrected, corrected.Guess(sample));
    }
}
