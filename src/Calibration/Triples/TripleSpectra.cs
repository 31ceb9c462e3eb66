using SyndromeMonitor.Calibration.Bayes;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>The fits of all the triples' spectra at one length of step, and what follows for each channel.</summary>
/// <param name="Input">The scale of the fits.</param>
/// <param name="Spectrum">The data.</param>
/// <param name="Fits">By stabilizer.</param>
internal sealed record TripleSpectra(InputSettings Input, LagSpectrum Spectrum, TripleFit[] Fits)
{
    // The longest lag, and the least that will do, in units of 1/γ.
    private const double LagDecays = 10;
    private const double FewestLagDecays = 4;
    private const int FewestLags = 24;
    private const int MostLags = 400;

    /// <summary>γ of an outer channel, per tick.</summary>
    public double Decay => Fits.Average(fit => fit.Model.Decay(TripleModel.Middle) / 2) / Input.Decimate;

    /// <summary>The settings with the fitted gains.</summary>
    public InputSettings Normalised => ChannelSurvey.Rescaled(Input, _ => 0, Gain);

    /// <summary>The channel that was fitted in the place of each.</summary>
    public int[] Sources =>
        [.. TripleWiring.Triples(Input.Code).SelectMany(triple => triple).Zip(Fits.SelectMany(fit => fit.Channels))
            .Order().Select(pair => pair.Second)];

    public static TripleSpectra Of(
        StretchReader reader, InputSettings input, Stretch[] stretches, double decay,
        Func<LagSpectrum, int[], double, TripleFit> fit)
    {
        double perStep = decay * input.Decimate;
        long longest = (stretches.UsualTicks() - input.LagTicks.Max()) / input.Decimate * 2 / 3;
        int lags = (int)Math.Min(longest, Math.Clamp(LagDecays / perStep, FewestLags, MostLags));
        if (lags < FewestLags / 2 || longest * perStep < FewestLagDecays)
        {
            throw TripleRefusals.TooLittle(reader.Source, stretches);
        }

        var spectrum = new LagSpectrum(reader.Steps(input, stretches), input.Code.ChannelCount, lags);
        return new(input, spectrum, [.. TripleWiring.Triples(input.Code).Select(triple => fit(spectrum, triple, perStep))]);
    }

    /// <summary>On the scale of <see cref="Input"/>.</summary>
    public double Gain(int channel) => FitOf(channel).Model.Gain(MemberOf(channel));

    public Measured TauM(int channel) => Measure(channel, (model, member) => model.TauM(member)).Times(Input.StepPeriod);

    public ChannelEstimate Estimate(int channel)
    {
        var gain = Measure(channel, (model, member) => model.Gain(member)).Times(Input.Gain[channel]);
        double offsetError = Math.Abs(Input.Gain[channel]) * Math.Sqrt(Spectrum[channel, 1] / Spectrum.Steps);
        return new ChannelEstimate(new Measured(Input.Offset[channel], offsetError), gain, TauM(channel))
        {
            Efficiency = Efficiency(FitOf(channel).Channels),
        };
    }

    /// <summary>A channel's fitted density at a frequency, or NaN above the band that was fitted.</summary>
    public double Density(int channel, double frequency) => frequency > Spectrum.Frequency(FitOf(channel).LastBin(channel))
        ? double.NaN
        : FitOf(channel).Model.Spectrum(MemberOf(channel))(Math.Cos(frequency));

    /// <summary>From the recorded spectrum without the signal's share, since the fit ends where the amplifier does.</summary>
    public double[] Whitening(int channel)
    {
        var fit = FitOf(channel);
        var noise = fit.Model.NoiseSpectrum(MemberOf(channel));
        var all = fit.Model.Spectrum(MemberOf(channel));
        double Noise(int bin)
        {
            double cos = Math.Cos(Spectrum.Frequency(bin));
            return bin == 0 ? noise(1) : Spectrum[channel, Math.Min(bin, Spectrum.Bins - 1)] * noise(cos) / all(cos);
        }

        double Covariance(int lag) => Enumerable.Range(0, Spectrum.Bins + 1)
            .Sum(bin => (bin % Spectrum.Bins == 0 ? 1 : 2) * Noise(bin) * Math.Cos(lag * Spectrum.Frequency(bin)));
        return fit.HasAmplifier ? WhiteningFit.Of(lag => Covariance(lag) / Covariance(0), Spectrum.Steps) : [];
    }

    private TripleFit FitOf(int channel) => Fits.First(fit => fit.Channels.Contains(channel));

    private int MemberOf(int channel) => Array.IndexOf(FitOf(channel).Channels, channel);

    private Measured Measure(int channel, Func<TripleModel, int, double> quantity) =>
        FitOf(channel).Measure(model => quantity(model, MemberOf(channel)));

    // A channel adds 1/(2ητm) to γ of each that it anticommutes with. Two outer channels decay by this triple alone.
    private Measured Efficiency(int[] triple)
    {
        int Clashes(int channel, IEnumerable<int> others) =>
            others.Count(one => Input.Code.Gauge(one).Anticommutes(Input.Code.Gauge(channel)));
        int[] probes =
            [.. Input.Code.AllChannels.Members.Where(one => MemberOf(one) != TripleModel.Middle && Clashes(one, triple) > 0)];
        Measured[] decays = [.. probes.Select(probe => Measure(probe, (model, member) => model.Decay(member)))];
        var decay = new Measured(decays.Sum(one => one.Value), Math.Sqrt(decays.Sum(one => one.Error * one.Error)));
        var ideal = FitOf(triple[0]).Measure(
            model => triple.Select((channel, member) => Clashes(channel, probes) / (2 * model.TauM(member))).Sum());
        double efficiency = ideal.Value / decay.Value;
        return new Measured(efficiency, efficiency * double.Hypot(ideal.RelativeError, decay.RelativeError));
    }
}
