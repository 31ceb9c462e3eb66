using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Finds a correlator far above its mean. Whatever is common to a pair's channels lifts it, and a lift of ⟨C⟩ hides errors for
/// ever.
/// </summary>
internal sealed class PickupCheck
{
    // The lift is summed over about this many health windows, so that a small, lasting one shows too.
    private const int MemoryWindows = 32;

    // A gain that is a quarter too low lifts a correlator by less than this much of its mean.
    private const double HarmlessLift = 0.8;
    private readonly FrontEnd front;
    private readonly PerPair mean;

    // The largest allowed lift, summed over the last 1, 2, … windows.
    private readonly PerPair[] limits;
    private double total12, total34;
    private int windows;

    public PickupCheck(
        CorrelatorDesign design, CorrelatorKernel kernel, FrontEnd front, double samplePeriod, HealthSettings health)
    {
        double window = front.Health.WindowTicks * samplePeriod;
        double sigmas = health.Enabled && health.MaxCorrelation > 0 ? health.MaxCorrelation : double.PositiveInfinity;
        double Limit(int pair, int count)
        {
            double single = CorrelatorTheory.Variance(kernel, design.NoisePower[pair], design.Integration);
            double variance = Math.Clamp(design.NoisePower[pair] / (count * window), single / count, single);
            return count * Math.Max(HarmlessLift * design.Mean[pair], sigmas * Math.Sqrt(variance));
        }

        this.front = front;
        mean = design.Mean;
        limits = [.. Enumerable.Range(1, MemoryWindows).Select(count => PerPair.From(pair => Limit(pair, count)))];
    }

    public void Reset()
    {
        total12 = 0;
        total34 = 0;
        windows = 0;
    }

    /// <summary>Takes the correlators at the end of a health window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SignalFault Check(PerPair value)
    {
        double kept = windows < MemoryWindows ? 1 : 1 - (1.0 / MemoryWindows);
        double lift12 = value.C12 - mean.C12;
        double lift34 = value.C34 - mean.C34;
        windows = Math.Min(MemoryWindows, windows + 1);
        total12 = (kept * total12) + lift12;
        total34 = (kept * total34) + lift34;
        PerPair ofOne = limits[0];
        PerPair ofTotal = limits[windows - 1];
        if (lift12 > ofOne.C12 || total12 > ofTotal.C12)
        {
            return Diagnose(0, value.C12);
        }

        return lift34 > ofOne.C34 || total34 > ofTotal.C34 ? Diagnose(1, value.C34) : default;
    }

    // Offsets lift a correlator by their product. They take the blame where that is a good part of its value.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private SignalFault Diagnose(int pair, double value)
    {
        bool byOffset = front.Health.Level(2 * pair).Mean * front.Health.Level((2 * pair) + 1).Mean > value / 3;
        return SignalFault.OnPair(byOffset ? FaultCause.Offset : FaultCause.CommonPickup, pair);
    }
}
