using SyndromeMonitor.Filters;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>A fit of the shots from some tick on. Each stage takes its levels and its time steps from the one before.</summary>
internal sealed class ParityStage
{
    private const double StepsInTauM = 20;
    private const double SlicesInTauM = 4;
    private const int FewestSlicesInShot = 12;
    private const double MostFlipsInSlice = 0.02;
    private const double LeastGain = 0.05;
    private const int MostSlices = 1 << 20;

    // A large record with rare flips takes slices of up to τm, which saves time and moves the gains by less than 0.2%.
    private const double EnoughSlices = 1 << 17;
    private const double RareFlipsInSlice = 0.002;

    private readonly StretchReader reader;
    private readonly Stretch[] shots;

    /// <summary>Fits the shots from tick <paramref name="from"/> on.</summary>
    public ParityStage(StretchReader reader, Stretch[] shots, long from, Guess guess)
    {
        this.reader = reader;
        this.shots = shots;
        Start = guess;
        From = from;
        var stretches = shots.From(from);
        double scale = Math.Min(guess.TauMTicks.Min, SlicesInTauM * stretches.UsualTicks() / FewestSlicesInShot);
        Input = guess.Input with { Decimate = guess.Decimate ?? (int)Math.Clamp(scale / StepsInTauM, 1, 65536) };
        double wanted = Math.Min(stretches.Ticks() / EnoughSlices, RareFlipsInSlice / guess.FlipsPerTick);
        int length = (int)Math.Max(1, Math.Round(Math.Clamp(wanted, scale / SlicesInTauM, scale) / Input.Decimate));
        Stretches = stretches.UpTo((double)MostSlices * length * Input.Decimate);
        var slices = new ParitySlices(reader, Input, Stretches, length);
        if (slices.Count < FewestSlicesInShot * Moves)
        {
            throw ParityRefusals.TooLittle(reader.Source, stretches);
        }

        double flips = Math.Min(MostFlipsInSlice, guess.FlipsPerTick * slices.Ticks);
        var plain = Plain(channel => guess.TauMTicks[channel] / Input.Decimate, flips);
        Fit = new ParityFit(new ParitySmoother(slices, reader.Cancellation), plain, guess.Held);
    }

    public Guess Start { get; }

    public long From { get; }

    /// <summary>The scale of the fit's levels.</summary>
    public InputSettings Input { get; }

    public Stretch[] Stretches { get; }

    public ParityFit Fit { get; set; }

    /// <summary>The settings with which the fitted levels read ±1.</summary>
    public InputSettings Normalised => ChannelSurvey.Rescaled(Input, Fit.Model.Offset, Gain);

    /// <summary>The tick of a shot at which the first slice begins.</summary>
    public long FirstTick => From + Input.LagTicks.Max() + (Order * Input.Decimate);

    /// <summary>What this stage found, as the start of another.</summary>
    public Guess Result => Start with
    {
        Input = Input.IqAngle is null ? Normalised : Turned(),
        TauMTicks = PerChannel.From(
            channel => Fit.Model.With((GainAt(channel), Gain(channel))).TauM(channel) * Input.Decimate, Channels),
        FlipsPerTick = Enumerable.Range(0, Qubits).Average(qubit => Fit.Model.Rate(qubit, 0)) / Fit.Slices.Ticks,
    };

    /// <summary>The ticks from <paramref name="first"/> on that this fit does not explain.</summary>
    public long RingUpTicks(long first)
    {
        int ticks = Fit.Slices.Ticks;
        var starts = shots.Cut(_ => (first, first + (2L * RingUp.MostSlices * ticks)));
        var slices = new ParitySlices(reader, Input, starts, Fit.Slices.Length, padded: true);
        var model = Fit.Model with { InjectedAt = Fit.Model.InjectedAt + (int)Math.Round((FirstTick - first) / (double)ticks) };
        int most = Math.Min((int)(starts.UsualTicks() / ticks / 2), model.InjectedAt - 1 ?? int.MaxValue);
        return (long)RingUp.Slices(new ParitySmoother(slices, reader.Cancellation), model, most) * ticks;
    }

    /// <summary>By channel, the slope of the other quadrature against the parity, and its value at parity 0.</summary>
    public (Measured Slope, double Middle)[] Across()
    {
        var slices = new ParitySlices(reader, ChannelSurvey.Across(Normalised), Stretches, Fit.Slices.Length);
        (Measured, double) Of(int channel)
        {
            double[] parity = Fit.Parities[channel];
            double[] across = slices.Whitened(Plain(_ => 1, 1), channel);
            double mean = parity.Average();
            double spread = parity.Sum(one => (one - mean) * (one - mean));
            double overlap = parity.Zip(across, (one, other) => (one - mean) * other).Sum();
            double slope = Fit.Held.Contains(channel) ? 0 : overlap / spread;
            double error = Fit.Held.Contains(channel) ? 0 : Math.Sqrt(Fit.Model.TauM(channel) / slices.Length / spread);
            return (new Measured(slope, error), across.Average() - (slope * mean));
        }

        return [Of(0), Of(1)];
    }

    // Without a second level the gain sinks to 0, and would make the next stage's samples overflow.
    private double Gain(int channel) =>
        Math.CopySign(Math.Max(LeastGain, Math.Abs(Fit.Model.Gain(channel))), Fit.Model.Gain(channel));

    // Turns each axis so that nothing of the signal is left across it, and puts the offset on the line between the levels.
    private InputSettings Turned()
    {
        var across = Across();
        var centred = ChannelSurvey.Rescaled(ChannelSurvey.Across(Normalised), channel => across[channel].Middle, _ => 1);
        double Angle(int channel) => Input.IqAngle!.Value[channel] + Math.Atan(across[channel].Slope.Value);
        return centred with { IqAngle = PerChannel.From(Angle, Channels) };
    }

    /// <summary>What a stage starts from.</summary>
    /// <param name="Input">Puts the levels near ±1.</param>
    /// <param name="TauMTicks">By channel.</param>
    /// <param name="FlipsPerTick">Of one qubit.</param>
    /// <param name="Held">The channels whose gain is not fitted.</param>
    /// <param name="Decimate">The user's, if any.</param>
    public sealed record Guess(InputSettings Input, PerChannel TauMTicks, double FlipsPerTick, ChannelSet Held, int? Decimate);
}
