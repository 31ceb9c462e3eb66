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

    // The largest lift of the average over the last 1, 2, … windows.
    private readonly PerPair[] ceilings;
    private double average12, average34;
    private int windows;

    public PickupCheck(CorrelatorDesign design, CorrelatorKernel kernel, double window, HealthSettings health)
    {
        double sigmas = health.Enabled && health.MaxCorrelation > 0 ? health.MaxCorrelation : double.PositiveInfinity;
        double Ceiling(int pair, int count)
        {
            double single = CorrelatorTheory.Variance(kernel, design.NoisePower[pair], design.Integration);
            double variance = Math.Clamp(design.NoisePower[pair] / (count * window), single / count, single);
            return Math.Max(HarmlessLift * design.Mean[pair], sigmas * Math.Sqrt(variance));
        }

        mean = design.Mean;
        ceilings = [.. Enumerable.Range(1, Memory).Select(count => PerPair.From(pair => Ceiling(pair, count)))];
    }

    public void Reset() => (average12, average34, windows) = (0, 0, 0);

    /// <summary>Takes the correlators at the end of a health window, and returns the pair that is lifted, or −1.</summary>
    public int Judge(PerPair value)
    {
        windows = Math.Min(Memory, windows + 1);
        double lift12 = value.C12 - mean.C12, lift34 = value.C34 - mean.C34, weight = 1.0 / windows;
        average12 += weight * (lift12 - average12);
        average34 += weight * (lift34 - average34);
        PerPair now = ceilings[0], lasting = ceilings[windows - 1];
        return lift12 > now.C12 || average12 > lasting.C12 ? 0 : lift34 > now.C34 || average34 > lasting.C34 ? 1 : -1;
    }
}
