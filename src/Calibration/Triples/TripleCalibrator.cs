using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Learns a rig of the nine-qubit code. Each channel's spectrum gives its gain and τm, and errors hardly change it. The triple
/// products give the wiring, the signs and the error rates.
/// </summary>
/// <param name="source">The recording.</param>
/// <param name="given">The sample period, the channels' order and delays, and any times of a shot.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class TripleCalibrator(TraceSource source, MonitorSettings given, CancellationToken cancellation)
{
    // In units of 1/γ: after this the gauge qubits have forgotten their start.
    private const double StartMargin = 3;
    private const double StepInTauM = 0.11;
    private const double LeastSigmas = 3;
    private const int FewestShots = 30;
    private const double TrialTicks = 3e5;

    private readonly StretchReader reader = new(source, cancellation);
    private readonly Code code = given.Code;
    private readonly double period = given.Input.SamplePeriod;

    /// <summary>Told the fraction done.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <exception cref="InputException">The recording does not allow it.</exception>
    public TripleCalibration Run()
    {
        var everyShot = Stretches.EveryShot(source).Select(shot => shot with { First = given.Input.BlankTicks });
        var whole = new RawLevels(reader, everyShot, Calibrator.MostTicks);
        var survey = TripleSurvey.Of(reader, given, whole.Finite);
        var readout = given.StorageTicks is null ? ReadoutEdge.Find(reader, survey.Input, whole.Finite, survey.Decay) : null;
        var stored = StoragePhase.Of(source, given, whole.Finite, readout, survey.Decay);
        long blank = new StartMeans(reader, survey.Input, stored, survey.Decay).BlankTicks;
        var storage = stored.From(blank);
        var steady = storage.From(blank + (long)(StartMargin / survey.Decay));
        var levels = steady.Length > 0 ? new RawLevels(reader, steady) : throw TripleRefusals.TooLittle(source, storage);
        Refusals.CheckAlive(source, levels, code.ChannelCount);
        Progress?.Report(0.3);

        var input = TripleWiring.Mend(reader, ChannelSurvey.Centred(survey.Input, levels), storage, survey.Decay);
        var rough = TripleSpectra.Of(reader, input, steady, survey.Decay, TripleWiring.FitWithBestMiddle);
        input = TripleWiring.Renamed(rough.Normalised, rough.Sources);
        TripleRefusals.CheckNames(source, given.Input, input);
        TripleRefusals.CheckPrecise(source, code, Each(rough.Estimate));
        Progress?.Report(0.6);

        var spectra = TripleSpectra.Of(reader, input with { Decimate = Decimation(rough) }, steady, rough.Decay, TripleFit.Of);
        var channels = Each(channel => WithAngle(spectra.Estimate(channel), input, channel, survey));
        TripleRefusals.CheckPrecise(source, code, channels);
        var tauM = PerChannel.From(channel => channels[channel].TauM.Value, code.ChannelCount);
        Refusals.CheckResolved(source, tauM.Min / spectra.Input.StepPeriod);
        input = spectra.Normalised;
        var products = new TripleProducts(
            reader, input, storage, TripleWiring.Triples(code), spectra.Decay, TripleWiring.MostSlices);
        var fading = Fading(spectra, products, blank);
        var noise = products.Shots < FewestShots ? null : Noise(fading);
        var drift = Drift.Find(reader, input, steady, tauM.Max);
        Progress?.Report(0.8);

        double[][] whitening = Each(spectra.Whitening);
        var settings = given with
        {
            Input = input with { Blank = blank * period, OffsetTracking = drift.Tracking },
            Measurement = new()
            {
                TauM = tauM,
                Efficiency = PerChannel.Of([.. channels.Select(one => Math.Clamp(one.Efficiency!.Value.Value, 0.001, 1))]),
            },
            Shot = StoragePhase.Times(source, given, whole.Finite, readout, spectra.Decay, tauM.Max),
            Detector = given.Detector with
            {
                Whitening = whitening.Any(weights => weights.Length > 0) ? whitening : null,
                ErrorRates = noise is null ? given.Detector.ErrorRates : [.. noise.Select(qubit => qubit.Rates)],
            },
        };
        return new TripleCalibration
        {
            Source = source,
            Settings = settings,
            Whole = whole,
            Levels = levels,
            Channels = channels,
            Noise = noise,
            Spectrum = spectra.Spectrum,
            Trial = new TrialRun(reader, settings, whole.Finite.UpTo(TrialTicks)),
            Given = given,
            Spectra = spectra,
            Products = products,
            Fading = fading,
            Start = new StartMeans(reader, input, stored, spectra.Decay),
            Readout = readout,
            Drift = drift,
        };
    }

    private static ChannelEstimate WithAngle(ChannelEstimate estimate, InputSettings input, int channel, TripleSurvey survey) =>
        input.IqAngle is { } angle
            ? estimate with { Angle = survey.Ladders[Array.IndexOf(input.Order, channel)].Angle with { Value = angle[channel] } }
            : estimate;

    private T[] Each<T>(Func<int, T> ofChannel) => [.. code.AllChannels.Members.Select(ofChannel)];

    private int Decimation(TripleSpectra rough) => given.Input.Decimate > 1
        ? given.Input.Decimate
        : (int)Math.Clamp(Math.Min(StepInTauM * Each(rough.TauM).Min(time => time.Value) / period, 0.25 / rough.Decay), 1, 65536);

    private TripleFading[] Fading(TripleSpectra spectra, TripleProducts products, long blank)
    {
        double[] times =
            [.. Enumerable.Range(0, products.Count).Select(slice => (blank + ((slice + 1.5) * products.SliceTicks)) * period)];
        double Expected(TripleFit fit) =>
            TripleFading.Predict(fit.Model, [.. fit.Channels.Select(spectra.Whitening)], products.Keep);
        return times.Length > 1
            ? [.. spectra.Fits.Select((fit, triple) => TripleFading.Of(products, triple, times, Expected(fit)))]
            : throw TripleRefusals.TooLittle(source, []);
    }

    // A rate that is not seen gets its standard error, so that the tracker still expects such errors.
    private QubitNoise[]? Noise(TripleFading[] fading)
    {
        Measured[] rates =
            [TripleCalibration.ErrorRate(code, fading, Syndrome.X), TripleCalibration.ErrorRate(code, fading, Syndrome.Z)];
        double[] kept = [.. rates.Select(rate => Significant.Round(Math.Max(rate.Value, rate.Error), 3))];
        return rates.Any(rate => rate.Value > LeastSigmas * rate.Error)
            ? [.. Enumerable.Repeat(new QubitNoise(kept[0], kept[1]), code.Qubits)]
            : null;
    }
}
