using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The mean start of the shots. Encoding leaves |z+⟩, so it shows which pair is Z and which way up; it also shows any transient.
/// </summary>
internal sealed class ShotStart
{
    // Differences of χ²: odds of 400 to 1 against any other hypothesis, and of 50 to 1 against there being nothing to see.
    private const double LeadOverOthers = 12;
    private const double LeadOverNothing = 8;

    // A transient must lower χ² by this much to be believed.
    private const double TransientPenalty = 30;

    private const double SliceDecays = 0.5;
    private const double HarmlessOffset = 0.25;
    private const int FittedSlices = 28;
    private const int MostSlices = 200;
    private const int MostSkipped = 8;
    private const int MostShots = 20_000;

    // Best first. There are none if nothing fits.
    private readonly StartHypothesis[] hypotheses = [];
    private readonly double[] decays;

    public ShotStart(
        StretchReader reader, InputSettings input, MeasurementSettings measurement, Stretch[] storage, double decayPerTick)
    {
        int sliceTicks = (int)Math.Max(1, Math.Round(SliceDecays / decayPerTick));
        int lag = input.LagTicks.Max();
        int count = (int)Math.Clamp((storage.UsualTicks() - lag) / 2 / sliceTicks, 1, MostSlices);
        long ticks = ((long)count * sliceTicks) + lag;
        var starts = storage.Where(shot => shot.End >= ticks).Take(MostShots).Cut(_ => (0, ticks));
        var slices = reader.Means(input, starts, sliceTicks);
        Shots = slices.Stretches;
        SliceTime = sliceTicks * input.SamplePeriod;
        Means = [.. Enumerable.Range(0, 4).Select(channel => MeanOverShots(slices, channel, count))];
        double[] noise = [.. Enumerable.Range(0, 2)
            .Select(pair => (measurement.TauM[2 * pair] + measurement.TauM[(2 * pair) + 1]) / (2 * SliceTime * Shots))];
        decays = [.. Enumerable.Range(0, 2).Select(pair => CorrelatorTheory.Decay(measurement, pair) * SliceTime)];
        Error = Math.Sqrt(noise.Average() + (1.0 / Shots));
        if (Shots == 0 || count < 2 * MostSkipped)
        {
            return;
        }

        var fit = new StartFit([.. Means.Select(means => means.Take(FittedSlices).ToArray())], noise, decays, Shots);
        var steady = fit.Hypotheses(skipped: 0, withTransient: false);
        double withTransient = fit.Hypotheses(skipped: 0, withTransient: true)[0].ChiSquared;
        if (fit.IsAcceptable(steady[0], skipped: 0) && steady[0].ChiSquared < withTransient + TransientPenalty)
        {
            hypotheses = steady;
            return;
        }

        // The blanking ends one slice after the last that stands out.
        hypotheses = FitWithTransient(fit);
        Blank = (Enumerable.Range(0, count).LastOrDefault(StandsOut, -2) + 2) * SliceTime;
    }

    public int Shots { get; }

    public double SliceTime { get; }

    /// <summary>Each channel's mean over the shots, slice by slice.</summary>
    public double[][] Means { get; }

    /// <summary>The standard error of each of those.</summary>
    public double Error { get; }

    /// <summary>How long a transient stands out, in seconds.</summary>
    public double Blank { get; }

    /// <summary>What the best hypothesis expects of a channel, without any transient.</summary>
    public double Expected(int channel, int slice) => hypotheses is [var best, ..] && best.Pair == channel / 2
        ? best.Sign * best.Shape.Mean(slice * decays[best.Pair], (slice + 1) * decays[best.Pair])
        : 0;

    /// <summary>The hypothesis that fits far better than all others, if there is one.</summary>
    /// <param name="knownPair">The Z pair, where something else has shown that.</param>
    public StartHypothesis? Conclusion(int? knownPair = null)
    {
        var possible = hypotheses.Where(one => one.Sign == 0 || knownPair is null || one.Pair == knownPair).ToArray();
        if (possible is not [{ Sign: not 0 } best, .. var others])
        {
            return null;
        }

        bool IsRuledOut(StartHypothesis other) =>
            other.ChiSquared - best.ChiSquared > (other.Sign == 0 ? LeadOverNothing : LeadOverOthers);
        return others.All(IsRuledOut) ? best : null;
    }

    private static double[] MeanOverShots(Slices slices, int channel, int count)
    {
        double Sum(int slice) => Enumerable.Range(0, slices.Stretches).Sum(shot => (double)slices[channel, shot][slice]);
        return [.. Enumerable.Range(0, count).Select(slice => Sum(slice) / slices.Stretches)];
    }

    // A transient of the wrong shape could pass for the signal, so its first slices are dropped until the rest fits.
    private static StartHypothesis[] FitWithTransient(StartFit fit)
    {
        for (int skipped = 0; skipped <= MostSkipped; skipped++)
        {
            var found = fit.Hypotheses(skipped, withTransient: true);
            if (fit.IsAcceptable(found[0], skipped))
            {
                return found;
            }
        }

        return [];
    }

    private bool StandsOut(int slice)
    {
        double limit = Math.Max(HarmlessOffset, (slice < FittedSlices ? 4 : 5) * Error);
        return Enumerable.Range(0, 4).Any(channel => Math.Abs(Means[channel][slice] - Expected(channel, slice)) > limit);
    }
}
