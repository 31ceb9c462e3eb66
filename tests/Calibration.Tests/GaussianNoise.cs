using MathNet.Numerics.Distributions;

namespace SyndromeMonitor.Calibration.Tests;

internal static class GaussianNoise
{
    /// <summary>Four channels of x[n] = pole·x[n − 1] + w[n], where w is white with a variance of 1.</summary>
    public static MemoryTrace Record(int ticks, double pole = 0)
    {
        var random = new Random(1);
        float[] samples = new float[4 * ticks];
        for (int at = 0; at < samples.Length; at++)
        {
            samples[at] = (float)(Normal.Sample(random, 0, 1) + (at < 4 ? 0 : pole * samples[at - 4]));
        }

        return MemoryTrace.Of(samples);
    }
}
