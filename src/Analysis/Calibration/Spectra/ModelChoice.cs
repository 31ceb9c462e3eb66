using System.Numerics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Analysis.Calibration;

/// <summary>Fits the simplest model that the spectra allow: a defect that is not there would only cost precision.</summary>
internal static class ModelChoice
{
    // χ² of four numbers, at the best of many lags.
    private const double LeaksAreSeen = 35;
    private const double StagesAreClose = 50;
    private static readonly int[] Poles = [.. Group(RigModel.Poles, 4)];

    /// <param name="spectrum">Of the four channels in their order.</param>
    /// <param name="decay">A rough γ, per step.</param>
    /// <param name="lags">Roughly how many steps the first of each pair is behind the second.</param>
    /// <param name="hasErrors">Whether part of the data may be from flipped subspaces.</param>
    public static ModelFit Fit(CrossSpectrum spectrum, double decay, PerPair lags, bool hasErrors)
    {
        var likelihood = new SpectrumLikelihood(spectrum, [.. Enumerable.Range(0, spectrum.Bins).Skip(CrossSpectrum.FirstBin)]);
        int[] basics = [.. Group(0, RigModel.LagBetweenPairs), .. Poles, .. Group(RigModel.LeaksInPair, 2), .. Group(RigModel.Flipped, hasErrors ? 2 : 0)];
        ModelFit Basic(CrosstalkStage stage) => new(
            likelihood, Guess(spectrum, decay, lags, stage), [.. basics, .. Group(RigModel.UnevenLeaks, stage == CrosstalkStage.AfterDelay ? 2 : 0)]);

        // The two stages differ only where the delays do. The one that fits worse is carried on only if it is close.
        bool delayed = Math.Max(Math.Abs(lags.C12), Math.Abs(lags.C34)) > 0.3;
        ModelFit[] starts = [.. Enum.GetValues<CrosstalkStage>().Take(delayed ? 2 : 1).Select(Basic).OrderBy(start => start.Score)];
        var clean = WithoutLines(starts[0]);
        return starts.Where(start => start.Score <= starts[0].Score + StagesAreClose)
            .Select(start => WithLeaks(WithFilter(start.Likelihood == clean ? start : new ModelFit(clean, start.Model, start.Free))))
            .MinBy(fit => fit.Score)!;
    }

    private static IEnumerable<int> Group(int first, int count) => Enumerable.Range(first, count);

    private static ModelFit Better(ModelFit one, ModelFit other) => other.Score < one.Score ? other : one;

    private static ModelFit WithoutIfAble(ModelFit fit, int[] parameters) =>
        parameters.Any(parameter => fit.Measure(model => model.Values[parameter]).RelativeError < 0.15) ? fit : Better(fit, fit.Without(parameters));

    private static ModelFit WithFilter(ModelFit onePole)
    {
        var withZero = onePole.With(Group(RigModel.Zeros, 4));
        var richer = withZero.Score < onePole.Score ? Better(withZero, withZero.With(Group(RigModel.SecondPoles, 4))) : withZero;
        return Better(WithoutIfAble(onePole, Poles), richer);
    }

    private static ModelFit WithLeaks(ModelFit fit)
    {
        var between = Group(RigModel.LeaksBetweenPairs, 8);
        if (fit.Model.Stage == CrosstalkStage.AfterDelay)
        {
            fit = Better(fit, fit.With(between));
        }
        else if (LagOfLeaks(fit) is (var lag, > LeaksAreSeen))
        {
            fit = new ModelFit(fit.Likelihood, fit.Model.With(RigModel.LagBetweenPairs, lag), [.. fit.Free, RigModel.LagBetweenPairs, .. between]);
        }

        return WithoutIfAble(fit, [.. Group(RigModel.LeaksInPair, 4)]);
    }

    // Half the efficiency, at which the signal doubles the spectrum at low frequency.
    private static RigModel Guess(CrossSpectrum spectrum, double decay, PerPair lags, CrosstalkStage stage)
    {
        double[] values = new double[RigModel.Count];
        for (int channel = 0; channel < 4; channel++)
        {
            double Power(int from, int count) => Enumerable.Range(from, count).Average(bin => spectrum[bin, channel, channel].Real);
            int few = Math.Max(1, spectrum.Bins / 24);
            double low = Power(CrossSpectrum.FirstBin, few), fall = Math.Max(0, (low / 2 / Power(spectrum.Bins - few, few)) - 1);

            // One pole a lowers the power by 1 + a·s/(1 − a)², with s = 4·sin²(ω/2).
            double ratio = Math.Max(0.01, fall / Math.Pow(2 * Math.Sin(spectrum.Frequency(spectrum.Bins) / 2), 2));
            values[RigModel.Poles + channel] = 1 - ((Math.Sqrt(1 + (4 * ratio)) - 1) / (2 * ratio));
            values[RigModel.LogGains + channel] = Math.Log(low * decay / 4) / 2;
            values[RigModel.LogTauMs + channel] = Math.Log(2 / decay);
            values[RigModel.LogDecays + (channel / 2)] = Math.Log(decay);
            values[RigModel.LagsInPair + (channel / 2)] = lags[channel / 2];
        }

        return new RigModel(values, stage);
    }

    // Pickup at one frequency would bend the whole fit. Its bins stand far above their neighbours' residuals, and are left out.
    private static SpectrumLikelihood WithoutLines(ModelFit fit)
    {
        var likelihood = fit.Likelihood;
        double[] misfits = [.. likelihood.Residuals(fit.Model).Chunk(16).Select(bin => bin.Sum(residual => residual * residual))];
        bool IsLine(int index) => index >= 0 && index < misfits.Length
            && misfits[index] > 8 * misfits[Math.Max(0, index - 8)..Math.Min(misfits.Length, index + 9)].Order().ElementAt(4);
        int[] kept = [.. likelihood.Bins.Where((_, index) => !Enumerable.Range(index - 2, 5).Any(IsLine))];
        return kept.Length == misfits.Length || kept.Length < misfits.Length / 2 ? likelihood : new SpectrumLikelihood(likelihood.Spectrum, kept);
    }

    // The pairs share nothing but leaks, so only those can show how far apart they are in time.
    private static (double Lag, double Strength) LagOfLeaks(ModelFit fit)
    {
        var (spectrum, bins) = (fit.Likelihood.Spectrum, fit.Likelihood.Bins);
        Complex Coherence(int bin, int x, int z)
        {
            var phase = Complex.Conjugate(fit.Model.Response(x, spectrum.Frequency(bin))) * fit.Model.Response(z, spectrum.Frequency(bin));
            return spectrum[bin, x, z] * phase / (phase.Magnitude * Math.Sqrt(spectrum[bin, x, x].Real * spectrum[bin, z, z].Real));
        }

        var coherences = Enumerable.Range(0, 4).Select(at => bins.Select(bin => Coherence(bin, at / 2, 2 + (at % 2))).ToArray()).ToArray();
        double Strength(double lag)
        {
            Complex[] turns = [.. bins.Select(bin => Complex.FromPolarCoordinates(1, -spectrum.Frequency(bin) * lag))];
            return coherences.Sum(values => Math.Pow(values.Zip(turns, (value, turn) => (value * turn).Real).Sum(), 2)) * 2 * spectrum.Weight / bins.Count;
        }

        double spacing = 0.7 / spectrum.Frequency(spectrum.Bins);
        int reach = (int)(spectrum.Length / 6.0 / spacing);
        return Enumerable.Range(-reach, (2 * reach) + 1).Select(step => (step * spacing, Strength(step * spacing))).MaxBy(found => found.Item2);
    }
}
