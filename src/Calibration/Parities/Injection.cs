namespace SyndromeMonitor.Calibration;

/// <summary>Looks for a time at which many shots flip together, as when an experiment injects errors.</summary>
internal static class Injection
{
    private const int FewestShots = 8;

    // χ² for three more parameters. Trying every slice adds to it.
    private const double LeastLead = 12;

    // The smoother spreads a flip over about τm, which is so many slices each way.
    private const int Blur = 2;
    private const int Window = (2 * Blur) + 1;

    // In a larger record the flips must peak by so many standard errors. There a rate that merely falls through the shot, as
    // relaxation's does, would gain enough from an early injection.
    private const int SmallRecord = 20_000;
    private const double LeastSigmas = 4;

    /// <summary>The fit with an injection if that is clearly better, or else as it was.</summary>
    public static ParityFit Seek(ParityFit steady)
    {
        double[] flips = steady.Counts.FlipsAt;
        int first = Blur + 1;
        int last = flips.Length - Blur - 1;
        if (steady.Slices.Shots < FewestShots || last < first + Window)
        {
            return steady;
        }

        double Around(int slice) => slice < first || slice > last ? 0 : flips[(slice - Blur)..(slice + Blur + 1)].Sum();
        int peak = Enumerable.Range(first, last - first + 1).MaxBy(Around);
        double excess = Around(peak) - Math.Max(Around(peak - (2 * Window)), Around(peak + (2 * Window)));
        if (steady.Slices.Count > SmallRecord && excess < LeastSigmas * Math.Sqrt(Around(peak) + 1))
        {
            return steady;
        }

        static ParityFit At(int slice, ParityFit from) => from.Refit(from.Model with { InjectedAt = slice });
        ParityFit Climb(ParityFit fit, int direction)
        {
            int slice = fit.Model.InjectedAt!.Value + direction;
            var moved = slice >= first && slice <= last ? At(slice, fit) : fit;
            return moved.LeadOver(fit) > 0 ? Climb(moved, direction) : fit;
        }

        var best = At(peak, steady);
        double needed = LeastLead + (2 * Math.Log(flips.Length));
        best = best.LeadOver(steady) > needed / 3 ? Climb(Climb(best, -1), 1) : best;
        return best.LeadOver(steady) > needed ? best : steady;
    }

    /// <summary>A qubit's injected flips, for each slice of the recording. Less than one flip in all counts as none.</summary>
    public static double Rate(ParityFit fit, int qubit) =>
        fit.Counts.Injected[qubit + 1].Sum is >= 1 and double flips ? flips / fit.Slices.Count : 0;
}
