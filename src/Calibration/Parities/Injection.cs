using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>Looks for a time at which many shots flip together, as when an experiment injects errors.</summary>
internal static class Injection
{
    private const int FewestShots = 8;

    // χ² for three more parameters. Trying every slice adds to it.
    private const double LeastLead = 12;

    // The smoother spreads a flip over about τm, which is so many slices each way.
    private const int Blur = 2;

    /// <summary>The fit with an injection if that is clearly better, or else as it was.</summary>
    public static ParityFit Seek(ParityFit steady)
    {
        double[] flips = steady.Counts.FlipsAt;
        if (steady.Slices.Shots < FewestShots || flips.Length < 4 * Blur)
        {
            return steady;
        }

        int first = Blur + 1;
        int last = flips.Length - Blur - 1;
        ParityFit At(int slice, ParityFit from) => from.Refit(from.Model with { InjectedAt = slice });
        int peak = Enumerable.Range(first, last - first + 1).MaxBy(slice => flips[(slice - Blur)..(slice + Blur + 1)].Sum());
        var best = At(peak, steady);
        double needed = LeastLead + (2 * Math.Log(flips.Length));
        foreach (int direction in best.LeadOver(steady) > needed / 3 ? new[] { -1, 1 } : [])
        {
            for (int slice = peak + direction; slice >= first && slice <= last && best.Model.InjectedAt == slice - direction; slice += direction)
            {
                var moved = At(slice, best);
                best = moved.LeadOver(best) > 0 ? moved : best;
            }
        }

        return best.LeadOver(steady) > needed ? best : steady;
    }

    /// <summary>A qubit's injected flips, for each slice of the recording.</summary>
    public static double Rate(ParityModel model, ParitySlices slices, int qubit) =>
        model.InjectedAt is { } at ? model.Chances(Injections)[qubit + 1] * slices.At(at).Count() / slices.Count : 0;
}
