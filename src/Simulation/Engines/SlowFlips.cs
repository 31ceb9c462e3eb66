namespace SyndromeMonitor.Simulation;

/// <summary>
/// Lets each channel reach its new sign with a time constant, as a resonator does. The amplifier's noise does not follow, so
/// fresh noise makes up for what is scaled down with the signal.
/// </summary>
internal sealed class SlowFlips(MeasurementModel model, int channels)
{
    private const double Negligible = 1e-3;

    // A flip comes at the start of a tick, and the tick's sample has the level of its middle.
    private readonly double halfTickDecay = Math.Exp(-model.TickPeriod / (2 * model.FlipTime));

    // Each channel's level as a share of where it is heading: −1 just after a flip, and 1 once it is there.
    private readonly double[] levels = new double[channels];
    private ChannelSet moving;
    private SplitMix random;

    public void Begin(ulong seed)
    {
        random = new SplitMix(seed);
        Array.Fill(levels, 1);
        moving = default;
    }

    public void Flip(ChannelSet flipped)
    {
        moving |= flipped;
        for (int channel = 0; channel < channels; channel++)
        {
            levels[channel] *= flipped.Contains(channel) ? -1 : 1;
        }
    }

    /// <summary>Takes whole ticks that have their new signs already.</summary>
    public void Apply(Span<float> samples)
    {
        for (int index = 0; index < samples.Length && !moving.IsEmpty; index++)
        {
            int channel = index % channels;
            if (moving.Contains(channel))
            {
                double level = Approach(channel);
                double deviation = Math.Sqrt((1 - (level * level)) * model.TauM[channel] / model.TickPeriod);
                samples[index] = (float)((level * samples[index]) + (deviation * random.Normal()));
            }
        }
    }

    private double Approach(int channel)
    {
        double missing = (1 - levels[channel]) * halfTickDecay;
        levels[channel] = missing < Negligible ? 1 : 1 - (missing * halfTickDecay);
        moving = missing < Negligible ? moving.Except(ChannelSet.Of(channel)) : moving;
        return 1 - missing;
    }
}
