using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>Changes the sign of some channels in whole ticks of samples.</summary>
internal sealed class SignPattern(int channels)
{
    private const int Width = 4;

    // So many ticks make whole vectors, whatever the number of channels.
    private readonly float[] factors = new float[Width * channels];

    public ChannelSet Negative { get; private set; }

    public void Set(ChannelSet negative)
    {
        Negative = negative;
        for (int index = 0; index < factors.Length && !negative.IsEmpty; index++)
        {
            factors[index] = negative.Contains(index % channels) ? -1 : 1;
        }
    }

    public void Apply(Span<float> samples)
    {
        if (Negative.IsEmpty)
        {
            return;
        }

        int place = 0;
        for (; samples.Length >= Width; samples = samples[Width..])
        {
            (Vector128.Create<float>(samples) * Vector128.Create(factors, place)).CopyTo(samples);
            place = place + Width < factors.Length ? place + Width : 0;
        }

        foreach (ref float sample in samples)
        {
            sample *= factors[place++];
        }
    }
}
