using System.Numerics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>Fits the simplest model that the spectra allow: a defect that is not there would only cost precision.</summary>
internal static class ModelChoice
{
    // Leaks between the pairs count as seen above this χ² of four numbers, at the best of many lags.
    private const double LeastLeakChiSquared = 35;

    // A stage of crosstalk is fitted only if its first guess comes within this χ² of the other's.
    private const double StageMargin = 50;
    private const double AcceptableMisfit = 0.01;

    // The ends of ever narrower bands, as the share of a channel's power that is left there.
    private static readonly double[] LeastPowers = [0.02, 0.08, 0.2, 0.3];
    private static readonly int[] Poles = [.. Group(RigModel.Poles, 4)];

    /// <param name="spectrum">Of the four channels in their order.</param>
    /// <param name="parts">The same by subspace. Without them, how long each pair is flipped is fitted too.</param>
    /// <param name="decay">A rough γ, per step.</param>
    /// <param name="lags">Roughly how many steps the first of each pair is behind the second.</param>
    public static ModelFit Fit(CrossSpectrum spectrum, SpectrumPart[]? parts, double decay, PerPair lags)
    {
        // Two poles cannot follow a steep filter far down, where there is little to learn. The band shrinks until they do.
        ModelFit? fit = null;
        SpectrumPart whole = new(1, 0, (bin, row, column) => spectrum[bin, row, column]);
        foreach (int end in LeastPowers.Select(spectrum.EndOfPassband).Distinct())
        {
            int[] bins = [.. Enumerable.Range(0, end).Skip(CrossSpectrum.FirstBin).Except(spectrum.Lines)];
            var narrower = Fit(new SpectrumLikelihood(spectrum, bins, parts ?? [whole]), decay, lags, fitsFlips: parts is null);
            fit = fit is null || narrower.Misfit < 0.7 * fit.Misfit ? narrower : fit;
            if (fit.Misfit < AcceptableMisfit)
            {
                break;
            }
        }

        return fit!;
    }

    private static ModelFit Fit(SpectrumLikelihood likelihood, double decay, PerPair lags, bool fitsFlips)
    {
        var guesses = Enum.GetValues<CrosstalkStage>()
            .Select(stage => ModelGuess.Of(likelihood, decay, lags, stage, fitsFlips)).ToList();

        // The two stages differ only where the delays do.
        bool delayed = guesses.Any(guess => Group(RigModel.LagsInPair, 2).Any(lag => Math.Abs(guess.Model.Values[lag]) > 0.3));
        return guesses.Take(delayed ? 2 : 1)
            .Where(guess => !delayed || guess.Explained >= guesses.Max(best => best.Explained) - StageMargin)
            .Select(guess => PreferEqualFilters(WithLeaks(WithFilter(likelihood, guess.Model, fitsFlips))))
            .MinBy(fit => fit.Score)!;
    }

    private static IEnumerable<int> Group(int first, int count) => Enumerable.Range(first, count);

    private static ModelFit Better(ModelFit one, ModelFit other) => other.Score < one.Score ? other : one;

    // Parameters that are plainly not 0 stay, which saves the fit without them.
    private static ModelFit WithoutUnneeded(ModelFit fit, int[] parameters)
    {
        bool significant = parameters.Any(parameter => fit.Measure(model => model.Values[parameter]).RelativeError < 0.15);
        return significant ? fit : Better(fit, fit.Without(parameters));
    }

    private static ModelFit WithFilter(SpectrumLikelihood likelihood, RigModel guess, bool fitsFlips)
    {
        int[] basics = [.. Group(0, RigModel.LagBetweenPairs), .. Poles, .. Group(RigModel.Flipped, fitsFlips ? 2 : 0),
            .. Group(RigModel.LeaksInPair, guess.Stage == CrosstalkStage.AfterDelay ? 4 : 2)];

        // Both start from the guess, since a filter that is too simple drags the qubits' parameters far off.
        ModelFit onePole = new(likelihood, guess, basics);
        ModelFit withZero = new(likelihood, guess, [.. basics, .. Group(RigModel.Zeros, 4)]);
        var richer = withZero.Score < onePole.Score ? Better(withZero, withZero.With(Group(RigModel.SecondPoles, 4))) : withZero;
        return Better(WithoutUnneeded(onePole, Poles), richer);
    }

    // Behind a narrow amplifier, a difference in bandwidth looks much like one in τm. It is taken only if the data ask for it.
    private static ModelFit PreferEqualFilters(ModelFit fit)
    {
        static bool IsOfLaterChannel(int parameter) =>
            parameter is >= RigModel.Poles and < RigModel.LeaksInPair && (parameter - RigModel.Poles) % 4 != 0;
        int[] others = [.. fit.Free.Where(IsOfLaterChannel)];
        var equal = others.Length > 0 ? new ModelFit(fit.Likelihood, fit.Model.WithOneFilter(), fit.Free.Except(others)) : fit;
        return equal.Deviance < fit.Deviance + 4 + (2 * others.Length) ? equal : fit;
    }

    private static ModelFit WithLeaks(ModelFit fit)
    {
        var between = Group(RigModel.LeaksBetweenPairs, 8);
        if (fit.Model.Stage == CrosstalkStage.AfterDelay)
        {
            fit = Better(fit, fit.With(between));
        }
        else if (LagOfLeaks(fit) is (var lag, > LeastLeakChiSquared))
        {
            var start = fit.Model.With(RigModel.LagBetweenPairs, lag);
            fit = new ModelFit(fit.Likelihood, start, [.. fit.Free, RigModel.LagBetweenPairs, .. between]);
        }

        return WithoutUnneeded(fit, [.. Group(RigModel.LeaksInPair, 4)]);
    }

    // The pairs share nothing but leaks, so only those can show how far apart they are in time.
    private static (double Lag, double ChiSquared) LagOfLeaks(ModelFit fit)
    {
        var spectrum = fit.Likelihood.Spectrum;
        var bins = fit.Likelihood.Bins;
        Complex Coherence(int bin, int x, int z)
        {
            double frequency = spectrum.Frequency(bin);
            var phase = Complex.Conjugate(fit.Model.Response(x, frequency)) * fit.Model.Response(z, frequency);
            double power = Math.Sqrt(spectrum[bin, x, x].Real * spectrum[bin, z, z].Real);
            return spectrum[bin, x, z] * phase / (phase.Magnitude * power);
        }

        var coherences = Enumerable.Range(0, 4)
            .Select(at => bins.Select(bin => Coherence(bin, at / 2, 2 + (at % 2))).ToArray()).ToArray();
        double ChiSquared(double lag)
        {
            Complex[] phases = [.. bins.Select(bin => Complex.FromPolarCoordinates(1, -spectrum.Frequency(bin) * lag))];
            return coherences.Sum(values => Math.Pow(values.Zip(phases, (value, phase) => (value * phase).Real).Sum(), 2))
                * 2 * spectrum.Weight / bins.Count;
        }

        double spacing = 0.7 / spectrum.Frequency(bins[^1]);
        int reach = (int)(spectrum.Length / 6.0 / spacing);
        return Enumerable.Range(-reach, (2 * reach) + 1)
            .Select(step => (Lag: step * spacing, ChiSquared: ChiSquared(step * spacing)))
            .MaxBy(found => found.ChiSquared);
    }
}
