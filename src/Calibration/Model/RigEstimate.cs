using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>A fitted model in the rig's own units: seconds, and raw units for the gains.</summary>
internal sealed class RigEstimate
{
    // A subspace with less of the time is not worth fitting.
    private const double LeastShare = 0.02;

    private readonly InputSettings surveyed;
    private readonly PerPair flipsPerStep;
    private readonly double roughDecay;

    private RigEstimate(
        StretchReader reader, Wiring wiring, InputSettings input, Stretch[] stretches, double decay, ErrorPosterior? errors,
        ModelFit? earlier = null)
    {
        Wiring = wiring;
        roughDecay = decay;
        var (decimate, length, highest, lags) = SpectrumPlan.For(wiring, stretches, decay);
        if (length < PairSurvey.ShortestSegment)
        {
            throw Refusals.TooLittleStorage(reader.Source, stretches.Ticks());
        }

        surveyed = input with { Decimate = decimate };
        var segments = Segment.Cut(length, reader.Steps(surveyed, stretches));
        var split = errors is null ? null : new SubspaceSpectra(errors, segments, decimate, length, highest);
        var spectrum = split?.Whole ?? new CrossSpectrum(length, highest, 4, segments);
        if (spectrum.Segments < 8 || split?.Share(Syndrome.None) < 1e-3)
        {
            throw Refusals.TooLittleStorage(reader.Source, stretches.Ticks());
        }

        var parts = split is null ? null : PartsOf(split);
        Fit = earlier is null || parts is null
            ? ModelChoice.Fit(spectrum, parts, decay * decimate, lags)
            : new ModelFit(new SpectrumLikelihood(spectrum, [.. earlier.Likelihood.Bins], parts), earlier.Model, earlier.Free);
        if (errors is not null)
        {
            flipsPerStep = PerPair.From(pair => errors.Model.FlipRate(pair) * StepPeriod);
            Fit.WidenErrors(errors.Certainty);
        }
    }

    public Wiring Wiring { get; }

    public ModelFit Fit { get; }

    /// <summary>The ticks in a step of the model.</summary>
    public int Decimate => surveyed.Decimate;

    public double StepPeriod => surveyed.StepPeriod;

    /// <summary>The mean γ, per tick.</summary>
    public double DecayPerTick => Math.Sqrt(Fit.Model.Decay(0) * Fit.Model.Decay(1)) / surveyed.Decimate;

    /// <summary>Whether the delay of one pair against the other shows in the data.</summary>
    public bool LinksPairs => Fit.Free.Contains(RigModel.LagBetweenPairs);

    public bool IsFiltered => Fit.Free.Contains(RigModel.Poles);

    /// <summary>Each channel's <see cref="Corner"/>, in Hz. Null where the noise is white.</summary>
    public PerChannel? Corners => IsFiltered ? PerChannel.From(channel => Corner(channel).Value) : default(PerChannel?);

    /// <summary>The top of the fitted band, in Hz.</summary>
    public double HighestFrequency => Hertz(Fit.Likelihood.Spectrum.Frequency(Fit.Likelihood.Bins[^1] + 1));

    /// <summary>The settings that undo what was found.</summary>
    public InputSettings Input => surveyed with
    {
        Decimate = 1,
        Gain = PerChannel.From(channel => surveyed.Gain[channel] * Fit.Model.Gain(channel)),
        Delay = PerChannel.From(channel => Math.Round(DelayOf(Fit.Model, channel) * surveyed.Decimate) * surveyed.SamplePeriod),
        Crosstalk = Crosstalk.From(Fit.Model.Leak) with { Stage = Fit.Model.Stage },
    };

    public MeasurementSettings Measurement => new()
    {
        TauM = PerChannel.From(channel => Fit.Model.TauM(channel) * StepPeriod),
        Efficiency = PerChannel.From(channel => Math.Clamp(EfficiencyOf(Fit.Model, channel), 0.001, 1)),
    };

    /// <param name="reader">The recording.</param>
    /// <param name="wiring">Its channels.</param>
    /// <param name="input">That wiring as settings.</param>
    /// <param name="stretches">What to fit.</param>
    /// <param name="decay">A rough γ, per tick.</param>
    /// <param name="errors">Those of the same stretches. Without them the fit is rough where errors are frequent.</param>
    /// <exception cref="InputException">The signals are too few, or not those of measured qubits.</exception>
    public static RigEstimate Of(
        StretchReader reader, Wiring wiring, InputSettings input, Stretch[] stretches, double decay,
        ErrorPosterior? errors = null)
    {
        var rig = new RigEstimate(reader, wiring, input, stretches, decay, errors);

        // The step and the band follow from γ, so a poor guess of it calls for a second try.
        if (rig.DecayPerTick / decay is (> 0.05 and < 0.6) or (> 1.7 and < 20))
        {
            rig = new RigEstimate(reader, wiring, input, stretches, rig.DecayPerTick, errors);
        }

        Refusals.CheckPlausible(reader.Source, rig);
        return rig;
    }

    /// <summary>With better angles and errors. The defects stay those of this fit, which saves choosing them again.</summary>
    public RigEstimate Refit(StretchReader reader, Wiring wiring, InputSettings input, ErrorPosterior errors)
    {
        var rig = new RigEstimate(reader, wiring, input, errors.Stretches, roughDecay, errors, Fit);
        Refusals.CheckPlausible(reader.Source, rig);
        return rig;
    }

    public double Hertz(double radiansPerStep) => radiansPerStep / (2 * Math.PI * StepPeriod);

    public Measured Gain(int channel) => Fit.Measure(model => model.Gain(channel)).Times(surveyed.Gain[channel]);

    public Measured TauM(int channel) => Fit.Measure(model => model.TauM(channel)).Times(StepPeriod);

    public Measured Efficiency(int channel) => Fit.Measure(model => EfficiencyOf(model, channel));

    public Measured Delay(int channel) => Fit.Measure(model => DelayOf(model, channel)).Times(StepPeriod);

    public Measured Leak(int channel, int source) => Fit.Measure(model => model.Leak(channel, source));

    /// <summary>Where the channel's noise has half its power, in Hz. Null if that is beyond the fitted band.</summary>
    public Measured? Bandwidth(int channel)
    {
        double top = HighestFrequency / Hertz(1);
        bool Fallen(RigModel model, double frequency) => model.Response(channel, frequency).Magnitude < Math.Sqrt(0.5);
        double HalfPower(RigModel model) => Hertz(Roots.Bisect(frequency => Fallen(model, frequency), 1e-6, top, 1e-13));
        return Fallen(Fit.Model, top) ? Fit.Measure(HalfPower) : null;
    }

    /// <summary>The emulator's amplifier that gives the same bandwidth, or the same fall within the band, in Hz.</summary>
    public Measured Corner(int channel)
    {
        double frequency = (Bandwidth(channel)?.Value ?? HighestFrequency) / Hertz(1);
        double Share(RigModel model) => Math.Pow(model.Response(channel, frequency).Magnitude, 2);
        return Fit.Measure(model => Hertz(AmplifierCorner.ForPowerShare(Share(model), frequency, Decimate) * Decimate));
    }

    private static SpectrumPart[] PartsOf(SubspaceSpectra spectra) =>
    [
        .. Enum.GetValues<Syndrome>().Where(subspace => subspace == Syndrome.None || spectra.Share(subspace) > LeastShare)
            .Select(subspace => new SpectrumPart(
                spectra.Share(subspace),
                PerPair.From(pair => Math.Sign((int)subspace & ErrorModel.FlipBit(pair))),
                (bin, row, column) => spectra[subspace, bin, row, column])),
    ];

    private double EfficiencyOf(RigModel model, int channel) => model.Efficiency(channel / 2, flipsPerStep[1 - (channel / 2)]);

    // After the earliest channel, or after the earlier of its pair where nothing links the pairs.
    private double DelayOf(RigModel model, int channel) =>
        model.Delay(channel) - model.Delay(
            Enumerable.Range(0, 4).Where(other => LinksPairs || other / 2 == channel / 2).MinBy(Fit.Model.Delay));
}
