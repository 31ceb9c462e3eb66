using SyndromeMonitor.Acquisition.Traces;
using SyndromeMonitor.Analysis.Bayes;
using SyndromeMonitor.Analysis.Statistics;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Analysis.Calibration;

/// <summary>
/// Learns a rig from a recording of it, in passes from rough to fine. The rough ones see only the first half of each shot,
/// where errors are fewest and no readout is expected.
/// </summary>
/// <param name="source">The recording.</param>
/// <param name="given">The sample period, the wishes for the detector, and any plan of a shot. The rest is measured.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Calibrator(TraceSource source, MonitorSettings given, CancellationToken cancellation)
{
    /// <summary>More would add time, and no precision that matters.</summary>
    public const long MostTicks = 1 << 25;

    // In units of 1/γ, which is about half of τm.
    private const double RoughSample = 1e5, StartMargin = 3, ReadoutMargin = 2, UnseenReadout = 80, BayesSample = 6e5;
    private const double ReadoutInTauM = 20;
    private const int ShortestBeginning = 2000;
    private readonly StretchReader reader = new(source, cancellation);
    private readonly double period = given.Input.SamplePeriod;

    /// <summary>Told the fraction done.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <exception cref="Protocol.InputException">The recording does not allow it.</exception>
    public RigCalibration Run()
    {
        var whole = new RawLevels(reader, EveryShot(), MostTicks);
        var (early, pairs) = Survey(whole);
        var wiring = Labelling.InOrderOf(given.Input.Channels, PairSurvey.Wiring(pairs), source);

        // The coherence is √(1 + 2η) times as wide as the signal.
        double decay = Math.Sqrt(pairs[0].Width * pairs[1].Width / 2);
        var rig = Fit(wiring, early, early.Finite.UpTo(RoughSample / decay), decay);
        decay = rig.DecayPerTick;
        Progress?.Report(0.3);

        var readout = ReadoutEdge.Find(reader, rig.Input, whole.Finite, decay);
        var storage = StorageOf(whole.Finite, readout, decay);
        var drift = Drift.Find(reader, rig.Input, storage, rig.Measurement.TauM.Max);
        CodeSpace FindCodeSpace() =>
            CodeSpace.Find(reader, rig.Input with { OffsetTracking = drift.Tracking }, rig.Measurement, storage, decay);
        var code = FindCodeSpace();
        if (code.Errors > 0 || code.UpsideDown.Length > 0)
        {
            wiring = wiring.Inverted([.. code.UpsideDown.Select(pair => (2 * pair) + 1)]);
            rig = Fit(wiring, early, code.Clean.UpTo(RoughSample / decay), decay);
            code = FindCodeSpace();
        }

        Progress?.Report(0.5);
        var start = new ShotStart(reader, rig.Input, rig.Measurement, storage, decay);
        var labels = Labelling.Choose(wiring, source.NamedChannels, start, readout);
        long settled = (long)((start.Blank / period) + (StartMargin / decay)) + rig.Input.LagTicks.Max();
        var clean = code.Clean.Cut(stretch => (settled, stretch.End));
        var levels = clean.Length > 0 ? new RawLevels(reader, clean) : throw Refusals.TooLittleWithoutErrors(source, 0);
        Refusals.CheckAlive(source, levels);
        rig = Fit(labels.Wiring, levels, clean, rig.DecayPerTick);
        Refusals.CheckPrecise(source, rig, levels.Ticks);
        Progress?.Report(0.8);

        // The start and the drift are taken again for the report, with the channels under their final names.
        drift = Drift.Find(reader, rig.Input, storage.Cut(stretch => (settled, stretch.End)), rig.Measurement.TauM.Max);
        var settings = given with
        {
            Input = rig.Input with { OffsetTracking = drift.Tracking, Blank = start.Blank },
            Measurement = rig.Measurement,
            Shot = PlanOf(whole, readout, rig),
        };
        var tuning = new CorrelatorTuning(reader, settings, clean, decay, coloured: rig.IsFiltered);
        var sample = clean.UpTo(BayesSample / decay);
        var bayes = BayesTuning.Tune(
            tuning.Settings, decimate => reader.Steps(settings.Input with { Decimate = decimate }, sample), cancellation);
        return new RigCalibration
        {
            Source = source,
            Whole = whole,
            Levels = levels,
            StorageTicks = storage.Ticks(),
            Errors = code.Errors,
            Pairs = pairs,
            Labels = labels,
            Readout = given.StorageTicks is null ? readout : null,
            Rig = rig,
            Drift = drift,
            Start = new ShotStart(reader, rig.Input, rig.Measurement, storage, decay),
            Correlator = tuning,
            Bayes = bayes,
            Trial = new TrialRun(reader, given.Detector.Kind == DetectorKind.Bayes ? bayes.Settings : tuning.Settings, whole.Finite),
        };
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

        // In a long shot one error can cancel the correlation before it.
        for (int part = 6; !PairSurvey.AreSeen(pairs) && whole.Finite.UsualTicks() / part > ShortestBeginning; part *= 3)
        {
            var earlier = Beginnings(part);
            (early, pairs) = PairSurvey.Find(reader, earlier, period) is { } found && PairSurvey.AreSeen(found)
                ? (earlier, found) : (early, pairs);
        }

        Refusals.CheckCorrelated(source, pairs, whole.Ticks);
        return (early, pairs);
    }

    private RigEstimate Fit(Wiring wiring, RawLevels levels, Stretch[] stretches, double decay)
    {
        var rig = new RigEstimate(reader, wiring, wiring.Input(levels, period), stretches, decay);

        // The step and the band follow from γ, so a poor guess of it calls for a second try.
        if (rig.DecayPerTick / decay is (> 0.05 and < 0.6) or (> 1.7 and < 20))
        {
            rig = new RigEstimate(reader, wiring, wiring.Input(levels, period), stretches, rig.DecayPerTick);
        }

        Refusals.CheckPlausible(source, rig);
        return rig;
    }

    private Stretch[] StorageOf(Stretch[] shots, ReadoutEdge? readout, double decay)
    {
        bool unsure = given.StorageTicks is null && shots.Length < 2 * ReadoutEdge.FewestShots;

        // A few long shots cannot show whether they end in a readout, and can spare its usual length.
        double dropped =
            readout?.Ticks + (ReadoutMargin / decay) ?? (unsure ? UnseenReadout / decay : 0);
        var storage = shots.Cut(shot => (0, Math.Min((long?)given.StorageTicks ?? shot.End, shot.End - (long)dropped)));
        return storage.Length > 0 ? storage : throw Refusals.TooLittleWithoutErrors(source, 0);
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
        double doubt = readout is null ? 0 : period / rig.DecayPerTick, found = (source.Ticks - readout?.Ticks ?? finite) * period;
        double storage = Enumerable.Range(1, 9).Select(digits => Significant.Round(found, digits))
            .First(time => Math.Abs(time - found) <= doubt + (period / 2));
        double longest = Math.Max(period, Math.Floor(((source.Ticks * period) - storage - (3 * doubt)) / period) * period);
        double usual = Significant.Round(ReadoutInTauM * rig.Measurement.TauM.Max, 2);
        return given.Shot with { Storage = storage, Readout = given.Shot.Readout ?? Math.Min(longest, usual) };
    }
}
