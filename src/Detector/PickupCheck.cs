using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Watches for a correlator far above its mean. Whatever is common to a pair's channels lifts it, and a lift of ⟨C⟩ hides errors
/// for ever.
/// </summary>
internal sealed class PickupCheck
{
    private const int Memory = 32;

    // A gain that is a quarter too low lifts a correlator by less than this much of its mean.
    private const double HarmlessLift = 0.8;
    private readonly PerPair mean;

    // The largest lift summed over the last 1, 2, … windows.
    private readonly PerPair[] ceilings;
    private double total12, total34;
    private int windows;

    public PickupCheck(CorrelatorDesign design, CorrelatorKernel kernel, double window, HealthSettings health)
    {
        double sigmas = health.Enabled && health.MaxCorrelation > 0 ? health.MaxCorrelation : double.PositiveInfinity;
        double Ceiling(int pair, int count)
        {
            double single = CorrelatorTheory.Variance(kernel, design.NoisePower[pair], design.Integration);
            double variance = Math.Clamp(design.NoisePower[pair] / (count * window), single / count, single);
            return count * Math.Max(HarmlessLift * design.Mean[pair], sigmas * Math.Sqrt(variance));
        }

        mean = design.Mean;
        ceilings = [.. Enumerable.Range(1, Memory).Select(count => PerPair.From(pair => Ceiling(pair, count)))];
    }

    public void Reset()
    {
        total12 = 0;
        total34 = 0;
        windows = 0;
    }

    /// <summary>Takes the correlators at the end of a health window, and returns the pair that is lifted, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Judge(PerPair value)
    {
        double kept = windows < Memory ? 1 : 1 - (1.0 / Memory);
        double lift12 = value.C12 - mean.C12;
        double lift34 = value.C34 - mean.C34;
        windows = Math.Min(Memory, windows + 1);
        total12 = (kept * total12) + lift12;
        total34 = (kept * total34) + lift34;
        PerPair now = ceilings[0];
        PerPair lasting = ceilings[windows - 1];
        return lift12 > now.C12 || total12 > lasting.C12 ? 0 : lift34 > now.C34 || total34 > lasting.C34 ? 1 : -1;
    }
}
