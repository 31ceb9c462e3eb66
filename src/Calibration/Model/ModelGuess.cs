using System.Numerics;
using System.Numerics.Tensors;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// A start near enough for the fit to find the true minimum. It comes from a search of each pair's coherence, which no filter
/// changes: a Lorentzian of height h = L/(τm + L) and half width γ/√(1 − h), with L = 2/γ, on a floor of twice the leak.
/// </summary>
/// <param name="Model">The start.</param>
/// <param name="Explained">By how much it lowers the χ² of the coherences.</param>
internal sealed record ModelGuess(RigModel Model, double Explained)
{
    // That of an efficiency of 0.2. A lower peak is first put down to errors.
    private const double UsualLeastHeight = 0.3;

    /// <param name="likelihood">The spectra.</param>
    /// <param name="decay">A rough γ, per step.</param>
    /// <param name="lags">Roughly how many steps the first of each pair is behind the second.</param>
    /// <param name="stage">Where any crosstalk happens.</param>
    /// <param name="mayBeFlipped">Whether errors may have lowered the peaks.</param>
    public static ModelGuess Of(
        SpectrumLikelihood likelihood, double decay, PerPair lags, CrosstalkStage stage, bool mayBeFlipped)
    {
        double[] values = new double[RigModel.Count];
        double explained = 0;
        for (int pair = 0; pair < 2; pair++)
        {
            var peak = Peaks(likelihood, pair, decay, lags[pair], stage).MaxBy(peak => peak.Explained);
            double height = Math.Clamp(peak.Height, mayBeFlipped ? UsualLeastHeight : 0.05, 0.7);
            double gamma = peak.Width * Math.Sqrt(1 - height);
            double tauM = 2 / gamma * (1 - height) / height;
            values[RigModel.Flipped + pair] = Math.Clamp((1 - (peak.Height / height)) / 2, 0, 0.5);
            values[RigModel.LogDecays + pair] = Math.Log(gamma);
            values[RigModel.LagsInPair + pair] = peak.Lag;
            values[RigModel.LeaksInPair + pair] = Math.Clamp(peak.Floor / 2, -0.4, 0.4);
            explained += 2 * likelihood.Spectrum.Weight * peak.Explained;
            for (int channel = 2 * pair; channel < (2 * pair) + 2; channel++)
            {
                var (power, pole) = Filter(likelihood, channel, gamma, tauM);
                values[RigModel.LogGains + channel] = Math.Log(power) / 2;
                values[RigModel.Poles + channel] = pole;
                values[RigModel.LogTauMs + channel] = Math.Log(tauM);
            }
        }

        return new ModelGuess(new RigModel(values, stage), explained);
    }

    // For each lag and width, the least squares of height and floor.
    private static IEnumerable<Peak> Peaks(
        SpectrumLikelihood likelihood, int pair, double decay, double roughLag, CrosstalkStage stage)
    {
        var spectrum = likelihood.Spectrum;
        int u = 2 * pair;
        int v = (2 * pair) + 1;
        double[] frequencies = [.. likelihood.Bins.Select(spectrum.Frequency)];
        Complex[] coherence = [.. likelihood.Bins.Select(
            bin => likelihood.CodeSpace.At(bin, u, v) / Math.Sqrt(spectrum[bin, u, u].Real * spectrum[bin, v, v].Real))];
        double spacing = 0.25 / frequencies[^1];
        double count = frequencies.Length;
        int reach = (int)Math.Min(400, ((2.5 / decay) + 1) / spacing);
        double[] Lorentzian(double width) => [.. frequencies.Select(frequency => 1 / (1 + Math.Pow(frequency / width, 2)))];
        var widths = Enumerable.Range(-6, 15).Select(step => decay * Math.Pow(1.25, step))
            .Select(width => (width, Lorentzian(width)))
            .ToList();
        foreach (double lag in Enumerable.Range(-reach, (2 * reach) + 1).Select(step => roughLag + (step * spacing)))
        {
            double[] aligned = [.. coherence.Zip(
                frequencies, (value, frequency) => (value * Complex.FromPolarCoordinates(1, frequency * lag)).Real)];
            double[] overlap =
                [.. frequencies.Select(frequency => stage == CrosstalkStage.BeforeDelay ? 1 : Math.Cos(frequency * lag))];
            double onFloor = stage == CrosstalkStage.BeforeDelay ? aligned.Sum() : coherence.Sum(value => value.Real);
            foreach (var (width, shape) in widths)
            {
                double onPeak = Dot(shape, aligned);
                double squares = Dot(shape, shape);
                double mixed = Dot(shape, overlap);
                double determinant = (squares * count) - (mixed * mixed);
                double height = ((onPeak * count) - (onFloor * mixed)) / determinant;
                double floor = ((onFloor * squares) - (onPeak * mixed)) / determinant;
                yield return new Peak(lag, width, height, floor, height > 0 ? (height * onPeak) + (floor * onFloor) : 0);
            }
        }
    }

    private static double Dot(double[] a, double[] b) => TensorPrimitives.Dot<double>(a, b);

    // What is left of a channel's spectrum without the qubits. One pole a lowers it by 1 + a·s/(1 − a)², with s = 4·sin²(ω/2).
    private static (double Power, double Pole) Filter(SpectrumLikelihood likelihood, int channel, double gamma, double tauM)
    {
        var groups = likelihood.Bins.Chunk(Math.Max(1, likelihood.Bins.Count / 16)).Select(bins =>
        {
            double Left(int bin) => likelihood.Spectrum[bin, channel, channel].Real
                / (tauM + (2 * gamma / ((gamma * gamma) + Math.Pow(likelihood.Spectrum.Frequency(bin), 2))));
            return (Frequency: bins.Average(likelihood.Spectrum.Frequency), Power: bins.Average(Left));
        }).ToList();
        var fallen = groups.FirstOrDefault(group => group.Power < groups[0].Power / 3, groups[^1]);
        double ratio = Math.Max(0.01, ((groups[0].Power / fallen.Power) - 1) / Math.Pow(2 * Math.Sin(fallen.Frequency / 2), 2));
        return (groups[0].Power, 1 - ((Math.Sqrt(1 + (4 * ratio)) - 1) / (2 * ratio)));
    }

    private readonly record struct Peak(double Lag, double Width, double Height, double Floor, double Explained);
}
