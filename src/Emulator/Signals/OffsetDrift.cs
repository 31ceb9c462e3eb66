using System.Runtime.Intrinsics;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>Offsets that wander: on each channel, a few slow waves with periods and phases that the seed fixes.</summary>
internal sealed class OffsetDrift
{
    private const int Waves = 3;
    private readonly PerChannel size;
    private readonly (double Frequency, double Phase)[] waves = new (double, double)[4 * Waves];

    public OffsetDrift(Defects defects, ref SplitMix random)
    {
        size = defects.Drift;
        for (int index = 0; index < waves.Length; index++)
        {
            // From half to twice the typical period.
            waves[index] = (Math.Pow(2, (2 * random.Uniform()) - 1) / defects.DriftTime, random.Uniform());
        }
    }

    public Vector128<float> At(double seconds) =>
        Vector128.Create(At(0, seconds), At(1, seconds), At(2, seconds), At(3, seconds));

    private float At(int channel, double seconds)
    {
        double sum = 0;
        foreach (var (frequency, phase) in waves.AsSpan(channel * Waves, size[channel] == 0 ? 0 : Waves))
        {
            sum += double.SinPi(2 * ((frequency * seconds) + phase));
        }

        return (float)(size[channel] * Math.Sqrt(2.0 / Waves) * sum);
    }
}
