using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>The emulator's one-pole amplifier on all four channels. An infinite bandwidth changes nothing.</summary>
internal sealed class RigAmplifier(double bandwidth, double tick)
{
    private Amplifier amplifier = new(Vector128.Create((float)(2 * Math.PI * bandwidth * tick)));

    /// <summary>Filters interleaved ticks in place.</summary>
    public void Pass(Span<float> samples)
    {
        if (!double.IsFinite(bandwidth))
        {
            return;
        }

        foreach (ref var channels in MemoryMarshal.Cast<float, Vector128<float>>(samples))
        {
            channels = amplifier.Pass(channels);
        }
    }
}
