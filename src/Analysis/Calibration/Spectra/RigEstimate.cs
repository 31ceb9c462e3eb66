using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Analysis.Calibration;

/// <summary>A fitted model in the rig's own units: seconds, and raw units for the gains.</summary>
internal sealed class RigEstimate
{
    // In units of γ: the signal's tail is under 1% of the noise at the top of the band, and a segment resolves its peak.
    private const double Band = 16, SegmentDecays = 96, MostDecayPerStep = 0.13;
    private const int LongestSegment = 2048;
    private readonly InputSettings surveyed;

    /// <param name="reader">The recording.</param>
    /// <param name="wiring">Its channels.</param>
    /// <param name="input">That wiring as settings.</param>
    /// <param name="stretches">What to fit.</param>
    /// <param name="decay">A rough γ, per tick.</param>
    public RigEstimate(StretchReader reader, Wiring wiring, InputSettings input, Stretch[] stretches, double decay)
    {
        int decimate = (int)Math.Clamp(Math.Min(MostDecayPerStep / decay, stretches.UsualTicks() / 64.0), 1, 65536);
        var lags = PerPair.From(pair => wiring.Lags[wiring.Places[2 * pair]] / decimate);
        double wanted = Math.Max(SegmentDecays / (decay * decimate), 32 * Math.Max(Math.Abs(lags.C12), Math.Abs(lags.C34)));

        // A segment that nearly fills its stretch would waste the ends, where the window is low.
        double room = Math.Min(stretches.UsualTicks(), stretches.Ticks() / 16) / (double)decimate;
        int length = CrossSpectrum.LengthWithin(Math.Min(Math.Clamp(Math.Min(wanted, room / 3), 128, LongestSegment), room));
        surveyed = input with { Decimate = decimate };
        var spectrum = length < PairSurvey.ShortestSegment ? null
            : new CrossSpectrum(length, Math.Max(Band * decay * decimate, 100.0 / length), reader.Steps(surveyed, stretches));
        Fit = spectrum is { Segments: >= 8 }
            ? ModelChoice.Fit(spectrum, decay * decimate, lags)
            : throw Refusals.TooLittleWithoutErrors(reader.Source, stretches.Ticks());
    }

    public ModelFit Fit { get; }

    public double StepPeriod => surveyed.StepPeriod;

    /// <summary>The mean γ, per tick.</summary>
    public double DecayPerTick => Math.Sqrt(Fit.Model.Decay(0) * Fit.Model.Decay(1)) / surveyed.Decimate;

    /// <summary>Whether the delay of one pair against the other shows in the data.</summary>
    public bool LinksPairs => Fit.Free.Contains(RigModel.LagBetweenPairs);

    public bool IsFiltered => Fit.Free.Contains(RigModel.Poles);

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
        Efficiency = PerChannel.From(channel => Math.Clamp(Fit.Model.Efficiency(channel / 2), 0.001, 1)),
    };

    public double Hertz(double radiansPerStep) => radiansPerStep / (2 * Math.PI * StepPeriod);

    public Measured Gain(int channel) => Fit.Measure(model => model.Gain(channel)).Times(surveyed.Gain[channel]);

    public Measured TauM(int channel) => Fit.Measure(model => model.TauM(channel)).Times(StepPeriod);

    public Measured Efficiency(int channel) => Fit.Measure(model => model.Efficiency(channel / 2));

    public Measured Delay(int channel) => Fit.Measure(model => DelayOf(model, channel)).Times(StepPeriod);

    public Measured Leak(int channel, int source) => Fit.Measure(model => model.Leak(channel, source));

    /// <summary>Where the channel's noise has fallen to half its power, in Hz. Null if it does not within the fitted band.</summary>
    public Measured? Bandwidth(int channel)
    {
        double top = HighestFrequency / Hertz(1);
        bool Fallen(RigModel model, double frequency) => model.Response(channel, frequency).Magnitude < Math.Sqrt(0.5);
        return Fallen(Fit.Model, top)
            ? Fit.Measure(model => Hertz(Roots.Bisect(frequency => Fallen(model, frequency), 1e-6, top, 1e-13))) : null;
    }

    // After the earliest channel, or after the earlier of its pair where nothing links the pairs.
    private double DelayOf(RigModel model, int channel) =>
        model.Delay(channel) - model.Delay(
            Enumerable.Range(0, 4).Where(other => LinksPairs || other / 2 == channel / 2).MinBy(Fit.Model.Delay));
}
