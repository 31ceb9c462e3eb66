using SyndromeMonitor.Calibration.Bayes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Learns a rig from a recording of it, in passes from rough to fine. The rough ones see only the first half of each shot,
/// where errors are fewest and no readout is expected. The fine ones see all the storage, and fit its errors with the rig.
/// </summary>
/// <param name="source">The recording.</param>
/// <param name="given">The sample period, the wishes for the detector, and any plan of a shot. The rest is measured.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Calibrator(TraceSource source, MonitorSettings given, CancellationToken cancellation)
{
    /// <summary>More would add time, and no precision that matters.</summary>
    public const long MostTicks = 1 << 25;

    // In units of 1/γ, which is about half of τm.
    private const double RoughSample = 1e5;
    private const double RoughStretch = 300;
    private const double StartMargin = 3;
    private const double ReadoutMargin = 2;
    private const double UnseenReadout = 80;
    private const double ErrorSample = 5e4;
    private const double ErrorStretch = 1000;
    private const double DetectorSample = 6e5;
    private const double ReadoutInTauM = 20;
    private const int ShortestBeginning = 64;
    private readonly StretchReader reader = new(source, cancellation);
    private readonly double period = given.Input.SamplePeriod;

    /// <summary>Told the fraction done.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether input.channels was set, and is not just the default.</summary>
    public bool OrderIsGiven { get; init; }

    /// <exception cref="Protocol.InputException">The recording does not allow it.</exception>
    public RigCalibration Run()
    {
        var whole = new RawLevels(reader, EveryShot(), MostTicks);
        var rough = FitRoughly(whole);
        double decay = rough.DecayPerTick;
        Progress?.Report(0.15);

        var readout = ReadoutEdge.Find(reader, rough.Input, whole.Finite, decay);
        var storage = StorageOf(whole.Finite, readout, decay);
        var drift = Drift.Find(reader, rough.Input, storage, rough.Measurement.TauM.Max);
        long eachShot = (long)(Math.Max(ErrorSample / storage.Length, ErrorStretch) / decay);
        var beginnings = storage.Cut(_ => (0, eachShot)).UpTo(ErrorSample / decay);
        var (finder, errors) = TurnUpright(ErrorFinder.Of(reader, rough, drift.Tracking), beginnings);
        var start = new ShotStart(reader, finder.Input with { OffsetTracking = null }, finder.Measurement, storage, decay);
        var labels = Labelling.Choose(finder.Wiring, source.NamedChannels, start, readout);
        Progress?.Report(0.3);

        long settled = (long)((start.Blank / period) + (StartMargin / decay)) + rough.Input.LagTicks.Max();
        var steady = storage.Cut(stretch => (settled, stretch.End));
        var levels = steady.Length > 0 ? new RawLevels(reader, steady) : throw Refusals.TooLittleStorage(source, 0);
        Refusals.CheckAlive(source, levels);
        bool exchanged = labels.Wiring.Places[0] != finder.Wiring.Places[0];
        var fit = JointFit.Run(finder.Under(labels.Wiring), exchanged ? errors.PairsExchanged() : errors, levels, decay);
        var rig = fit.Rig;
        Refusals.CheckPrecise(source, rig, levels.Ticks);
        Progress?.Report(0.6);

        // The start and the drift are taken again for the report, with the channels under their final names.
        drift = Drift.Find(reader, rig.Input, steady, rig.Measurement.TauM.Max);
        var measured = given with
        {
            Input = rig.Input with { OffsetTracking = drift.Tracking, Blank = start.Blank },
            Measurement = rig.Measurement,
            Shot = PlanOf(whole, readout, rig),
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

    // The survey takes a pair's usual sign for the right one, which in a few long shots an early error can make wrong.
    private static (ErrorFinder Finder, ErrorModel Errors) TurnUpright(ErrorFinder finder, Stretch[] sample)
    {
        var errors = finder.Guess(sample);
        int[] inverted = [.. Enumerable.Range(0, 2).Where(errors.IsUpsideDown).Select(pair => (2 * pair) + 1)];
        if (inverted.Length == 0)
        {
            return (finder, errors);
        }

        var upright = finder.Under(finder.Wiring.Inverted(inverted));
        return (upright, upright.Guess(sample));
    }

    private RigEstimate FitRoughly(RawLevels whole)
    {
        var (early, pairs) = Survey(whole);
        var wiring = Labelling.InOrderOf(given.Input.Channels, PairSurvey.Wiring(pairs), source);

        // The coherence is √(1 + 2η) times as wide as the signal.
        double decay = Math.Sqrt(pairs[0].Width * pairs[1].Width / 2);
        return RigEstimate.Of(reader, wiring, wiring.Input(early, period), early.Finite.UpTo(RoughSample / decay), decay);
    }

    private IEnumerable<Stretch> EveryShot()
    {
        for (long shot = 0; shot < source.Shots; shot++)
        {
            yield return new Stretch(shot, 0, source.Ticks);
        }
    }

    private (RawLevels Early, SharedSignal[] Pairs) Survey(RawLevels whole)
    {
        // The very start may hold a transient.
        RawLevels Beginnings(int part) => new(reader, whole.Finite.Cut(shot =>
            (shot.End / part / 16, part == 2 && given.StorageTicks is { } storage ? (long)storage : shot.End / part * 17 / 16)));
        var early = Beginnings(part: 2);
        if (early.Ticks < PairSurvey.ShortestSegment)
        {
            throw Refusals.TooLittle(source, whole);
        }

        Refusals.CheckAlive(source, early);
        var pairs = PairSurvey.Find(reader, early, period) ?? throw Refusals.TooLittle(source, whole);

        // Errors make the correlation fade through a shot, and in a long one a single error can cancel all before it.
        for (int part = 6; !PairSurvey.ArePlain(pairs) && whole.Finite.UsualTicks() / part > ShortestBeginning; part *= 3)
        {
            var earlier = Beginnings(part);
            if (PairSurvey.Find(reader, earlier, period) is { } found && PairSurvey.AreClearer(found, pairs))
            {
                // The rough fit gains more from long stretches than from a strong correlation, but it needs one for the delays.
                bool isShort = earlier.Finite.UsualTicks() * found.Min(pair => pair.Width) < RoughStretch;
                early = isShort && PairSurvey.AreSeen(pairs) ? early : earlier;
                pairs = found;
            }
        }

        Refusals.CheckCorrelated(source, pairs, whole.Ticks);
        return (early, pairs);
    }

    private Stretch[] StorageOf(Stretch[] shots, ReadoutEdge? readout, double decay)
    {
        bool unsure = given.StorageTicks is null && shots.Length < 2 * ReadoutEdge.FewestShots;

        // A few long shots cannot show whether they end in a readout, and can spare its usual length.
        double dropped =
            readout?.Ticks + (ReadoutMargin / decay) ?? (unsure ? UnseenReadout / decay : 0);
        var storage = shots.Cut(shot => (0, Math.Min((long?)given.StorageTicks ?? shot.End, shot.End - (long)dropped)));
        return storage.Length > 0 ? storage : throw Refusals.TooLittleStorage(source, 0);
    }

    // Files carry no marks, so one that ends in a readout replays rightly only with its storage time.
    private ShotSettings PlanOf(RawLevels whole, ReadoutEdge? readout, RigEstimate rig)
    {
        long finite = whole.Finite[0].End;
        bool endsInNaN = whole.Finite.Length >= ReadoutEdge.FewestShots
            && whole.Finite.All(shot => shot.End == finite) && finite < source.Ticks;
        if (given.StorageTicks is not null || source.Ragged || (readout is null && !endsInNaN))
        {
            return given.Shot;
        }

        // Pulse sequences have round times. Waiting for more readout than the rig gives would end every shot as truncated.
        double doubt = readout is null ? 0 : period / rig.DecayPerTick;
        double found = (source.Ticks - readout?.Ticks ?? finite) * period;
        double storage = Enumerable.Range(1, 9).Select(digits => Significant.Round(found, digits))
            .First(time => Math.Abs(time - found) <= doubt + (period / 2));
        double longest = Math.Max(period, Math.Floor(((source.Ticks * period) - storage - (3 * doubt)) / period) * period);
        double usual = Significant.Round(ReadoutInTauM * rig.Measurement.TauM.Max, 2);
        return given.Shot with { Storage = storage, Readout = given.Shot.Readout ?? Math.Min(longest, usual) };
    }
}
