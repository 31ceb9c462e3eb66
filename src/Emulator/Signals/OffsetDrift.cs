using System.Runtime.Intrinsics;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>Offsets that wander: on each channel, a few slow waves with periods and phases that the seed fixes.</summary>
internal sealed class OffsetDrift
{
    private const int Waves = 3;
    private readonly PerChannel size;
    private readonly (double Frequency, double Phase)[] waves;

    public OffsetDrift(Defects defects, int channels, ref SplitMix random)
    {
        waves = new (double, double)[channels * Waves];
        size = defects.Drift;
        for (int index = 0; index < waves.Length; index++)
        {
            // From half to twice the typical period.
            waves[index] = (Math.Pow(2, (2 * random.Uniform()) - 1) / defects.DriftTime, random.Uniform());
        }
    }

    /// <summary>Those of four channels, from the one given.</summary>
    public Vector128<float> At(int first, double seconds) =>
        Vector128.Create(Of(first, seconds), Of(first + 1, seconds), Of(first + 2, seconds), Of(first + 3, seconds));

    private float Of(int channel, double seconds)
    {
        double sum = 0;
        foreach (var (frequency, phase) in waves.AsSpan(channel * Waves, size[channel] == 0 ? 0 : Waves))
        {
            sum += double.SinPi(2 * ((frequency * seconds) + phase));
        }

        return (float)(size[channel] * Math.Sqrt(2.0 / Waves) * sum);
    }
}
