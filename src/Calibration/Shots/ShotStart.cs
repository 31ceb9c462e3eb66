using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The mean start of the shots. Encoding leaves |z+⟩, so it shows which pair is Z and which way up; it also shows any transient.
/// </summary>
internal sealed class ShotStart
{
    // Differences of χ²: odds of 400 to 1 against any other reading, and of 50 to 1 against there being nothing to see.
    private const double OverRivals = 12;
    private const double OverNothing = 8;
    private const double TransientIsSeen = 30;
    private const double SliceDecays = 0.5;
    private const double HarmlessOffset = 0.25;
    private const int FittedSlices = 28;
    private const int MostSlices = 200;
    private const int MostSkipped = 8;
    private const int MostShots = 20_000;
    private readonly StartReading[] readings = [];
    private readonly double[] decays;

    public ShotStart(
        StretchReader reader, InputSettings input, MeasurementSettings measurement, Stretch[] storage, double decayPerTick)
    {
        int sliceTicks = (int)Math.Max(1, Math.Round(SliceDecays / decayPerTick));
        int lag = input.LagTicks.Max();
        int count = (int)Math.Clamp((storage.UsualTicks() - lag) / 2 / sliceTicks, 1, MostSlices);
        long ticks = ((long)count * sliceTicks) + lag;
        var slices = reader.Means(input, storage.Where(shot => shot.End >= ticks).Take(MostShots).Cut(_ => (0, ticks)), sliceTicks);
        Shots = slices.Stretches;
        SliceTime = sliceTicks * input.SamplePeriod;
        Means = [.. Enumerable.Range(0, 4).Select(channel => Enumerable.Range(0, count)
            .Select(slice => Enumerable.Range(0, Shots).Sum(shot => (double)slices[channel, shot][slice]) / Shots).ToArray())];
        double[] noise = [.. Enumerable.Range(0, 2)
            .Select(pair => (measurement.TauM[2 * pair] + measurement.TauM[(2 * pair) + 1]) / (2 * SliceTime * Shots))];
        decays = [.. Enumerable.Range(0, 2).Select(pair => CorrelatorTheory.Decay(measurement, pair) * SliceTime)];
        Error = Math.Sqrt(noise.Average() + (1.0 / Shots));
        if (Shots == 0 || count < 2 * MostSkipped)
        {
            return;
        }

        var fit = new StartFit([.. Means.Select(means => means.Take(FittedSlices).ToArray())], noise, decays, Shots);
        static bool Fits(StartReading best, int freedom) => best.ChiSquared < freedom + (4 * Math.Sqrt(2 * freedom));
        StartReading[] plain = fit.Readings(0, withTransient: false, out int freedom);
        StartReading[] withTransient = fit.Readings(0, withTransient: true, out _);
        bool calm = Fits(plain[0], freedom) && plain[0].ChiSquared < withTransient[0].ChiSquared + TransientIsSeen;

        // A transient of the wrong shape could pass for the signal, so its first slices are dropped until the rest fits.
        readings = calm ? plain : [];
        for (int skipped = 0; skipped <= MostSkipped && readings.Length == 0; skipped++)
        {
            withTransient = fit.Readings(skipped, withTransient: true, out freedom);
            readings = Fits(withTransient[0], freedom) ? withTransient : [];
        }

        bool IsOff(int slice) => Enumerable.Range(0, 4).Any(channel =>
            Math.Abs(Means[channel][slice] - Expected(channel, slice)) > Math.Max(
                HarmlessOffset, (slice < FittedSlices ? 4 : 5) * Error));
        Blank = calm ? 0 : (Enumerable.Range(0, count).LastOrDefault(IsOff, -2) + 2) * SliceTime;
    }

    public int Shots { get; }

    public double SliceTime { get; }

    /// <summary>Each channel's mean over the shots, slice by slice.</summary>
    public double[][] Means { get; }

    /// <summary>The standard error of each of those.</summary>
    public double Error { get; }

    /// <summary>How long a transient stands out, in seconds.</summary>
    public double Blank { get; }

    /// <summary>What the best reading expects of a channel, without any transient.</summary>
    public double Expected(int channel, int slice) => readings is [var best, ..] && best.Pair == channel / 2
        ? best.Sign * best.Shape.Mean(slice * decays[best.Pair], (slice + 1) * decays[best.Pair])
        : 0;

    /// <summary>The reading that is beyond doubt, if there is one.</summary>
    /// <param name="knownPair">The Z pair, where something else has settled that.</param>
    public StartReading? Settled(int? knownPair = null)
    {
        StartReading[] open = [.. readings.Where(reading => reading.Sign == 0 || reading.Pair == (knownPair ?? reading.Pair))];
        return open is [{ Sign: not 0 } best, .. var rest]
            && rest.All(rival => rival.ChiSquared - best.ChiSquared > (rival.Sign == 0 ? OverNothing : OverRivals)) ? best : null;
    }
}
