using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>Finds for how long the start of the shots departs from a model that was fitted to their later part.</summary>
internal static class RingUp
{
    public const int MostSlices = 400;

    // In units of the signal. Less hardly moves the tracker.
    private const double Harmless = 0.15;

    // In χ²: what each mean must exceed, and what the blanked slices must exceed together.
    private const double CostOfAMean = 2;
    private const double LeastLead = 10;

    // A transient goes on after it has sunk into the noise, the longer the more noise there is.
    private const double LeastMargin = 1.5;
    private const double MostMargin = 3;

    /// <summary>The slices to blank, of at most so many.</summary>
    public static int Slices(ParitySmoother starts, ParityModel model, int most)
    {
        starts.Run(model);
        var slices = starts.Slices;
        double[] excess = new double[Math.Min(most, slices.Longest)];
        for (int channel = 0; channel < Channels; channel++)
        {
            double[] signal = slices.Whitened(model, channel);
            double[] parity = starts.Parities[channel];
            double noise = model.TauM(channel) / slices.Length;
            for (int slice = 0; slice < excess.Length; slice++)
            {
                int[] places = [.. slices.At(slice)];
                double Excess(double mean) => (((mean * mean) - (Harmless * Harmless)) * places.Length / noise) - CostOfAMean;

                // Both levels may be shifted, or they may be too close together.
                double shift = places.Average(at => signal[at] - parity[at]);
                double spread = places.Average(at => (signal[at] * parity[at]) - 1);
                excess[slice] += Math.Max(-CostOfAMean, Excess(shift)) + Math.Max(-CostOfAMean, Excess(spread));
            }
        }

        int best = Enumerable.Range(0, excess.Length + 1).MaxBy(count => excess[..count].Sum());
        double error = Math.Sqrt(Math.Max(model.TauM(0), model.TauM(1)) / slices.Length / slices.Shots);
        double margin = Math.Min(MostMargin, LeastMargin + (error / Harmless));
        return excess[..best].Sum() > LeastLead ? Math.Min(most, (int)Math.Ceiling(margin * best)) : 0;
    }
}
