using SyndromeMonitor.Calibration.Bayes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Storage.Traces;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>Learns a rig of the three-qubit code from a recording in which nothing says when a qubit flipped.</summary>
/// <param name="source">The recording.</param>
/// <param name="given">The sample period, the initial bits, and whatever the recording cannot show.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class ParityCalibrator(TraceSource source, MonitorSettings given, CancellationToken cancellation)
{
    private const int SpectrumLags = 24;

    // The test adds ln(odds) to the evidence that a flip needs, which is about ln(1/(rate·τm)) without it. It may add so much.
    private const double AddedEvidence = 0.4;
    private const double LeastConfidence = 0.75;
    private const double MostConfidence = 0.9;

    private readonly StretchReader reader = new(source, cancellation);
    private readonly double period = given.Input.SamplePeriod;

    /// <summary>Told the fraction done.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether input.gain was set, and is not just the default.</summary>
    public bool GainIsGiven { get; init; }

    public bool OffsetIsGiven { get; init; }

    /// <exception cref="InputException">The recording does not allow it.</exception>
    public ParityCalibration Run()
    {
        var bounds = (given.Input.BlankTicks, (long?)given.StorageTicks ?? source.Ticks);
        var whole = new RawLevels(reader, Stretches.EveryShot(source).Select(shot => shot.Within(bounds)), Calibrator.MostTicks);
        var search = new LevelSearch(reader, given, whole) { GainIsGiven = GainIsGiven, OffsetIsGiven = OffsetIsGiven };
        var (stage, faint) = search.Run();
        Progress?.Report(0.6);

        var start = ShotSigns.Settle(stage, given);
        var rates = FlipRates.Of(stage.Fit, start.IsKnown, period);
        ChannelEstimate[] channels = [.. Enumerable.Range(0, Channels).Select(channel => Estimate(stage, channel))];
        Refusals.CheckResolved(source, channels.Min(channel => channel.TauM.Value) / stage.Input.StepPeriod);
        Progress?.Report(0.9);

        var settings = Settings(stage, channels, rates);
        var steps = reader.Steps(settings.Input, stage.Stretches);
        int lags = (int)Math.Min(SpectrumLags, stage.Fit.Slices.Steps / stage.Fit.Slices.Shots / 2);
        return new ParityCalibration
        {
            Source = source,
            Settings = settings,
            Whole = whole,
            Levels = new RawLevels(reader, stage.Stretches),
            Channels = channels,
            Noise = rates.Noise,
            Spectrum = new LagSpectrum(steps, Channels, lags),
            Trial = start.IsKnown ? new TrialRun(reader, settings, whole.Finite) : null,
            Stage = stage,
            Faint = faint,
            Start = start,
            Rates = rates,
            Course = ParityCourse.Of(reader, stage, settings.Input),
            Given = given,
            GainIsGiven = GainIsGiven,
        };
    }

    private static double[] Whitening(ParityFit fit, int channel)
    {
        double[] weights = [.. fit.Model.Weights(channel).Select(weight => Math.Round(weight, 4))];
        return weights.Any(weight => WhiteningFit.Matters(weight, fit.Slices.Steps)) ? weights : [];
    }

    private static ChannelEstimate Estimate(ParityStage stage, int channel)
    {
        var fit = stage.Fit;
        var input = stage.Result.Input;
        double unit = Math.Abs(stage.Input.Gain[channel]);
        return new ChannelEstimate(
            new Measured(input.Offset[channel], unit * fit.Measure(model => model.Offset(channel)).Error),
            new Measured(input.Gain[channel], unit * fit.Measure(model => model.Gain(channel)).Error),
            LeftoverColour.TauM(fit, channel).Times(input.StepPeriod))
        {
            Angle = input.IqAngle is { } angle ? stage.Across()[channel].Slope with { Value = angle[channel] } : null,
        };
    }

    private MonitorSettings Settings(ParityStage stage, ChannelEstimate[] channels, FlipRates rates)
    {
        double[][] whitening = [.. Enumerable.Range(0, Channels).Select(channel => Whitening(stage.Fit, channel))];
        ParityRefusals.CheckWhitening(source, whitening);
        var tauM = PerChannel.From(channel => channels[channel].TauM.Value, Channels);
        var detector = given.Detector with
        {
            Whitening = whitening.Any(weights => weights.Length > 0) ? whitening : null,
            ErrorRates = rates.Noise is { } noise ? [.. noise.Select(qubit => qubit.Rates)] : given.Detector.ErrorRates,
        };
        if (detector is { Kind: Detector.DetectorKind.Bayes, Confidence: null, FalseAlarmRate: null })
        {
            double odds = Math.Pow(rates.Total * tauM.Mean, -AddedEvidence);
            double confidence = Math.Clamp(odds / (1 + odds), LeastConfidence, MostConfidence);
            detector = detector with { Confidence = Math.Round(confidence, 2) };
        }

        return given with
        {
            Input = stage.Result.Input with { Blank = stage.From * period },
            Measurement = given.Measurement with { TauM = tauM },
            Detector = detector,
        };
    }
}
