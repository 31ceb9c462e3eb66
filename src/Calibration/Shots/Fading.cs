using SyndromeMonitor.Decoder;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>A pair's correlator at one time in the shot, over its error-free mean.</summary>
/// <param name="Time">In seconds.</param>
/// <param name="Measured">The plain mean over the shots.</param>
/// <param name="Expected">What the fitted errors predict.</param>
internal sealed record FadingPoint(double Time, Estimate Measured, double Expected);

/// <summary>How the mean correlation falls through a shot as errors add up, which is a check on their fitted rates.</summary>
internal static class Fading
{
    private const int Points = 24;
    private const int FewestShots = 30;
    private const int MostShots = 4000;

    /// <summary>For each pair. Null if the shots are too few.</summary>
    public static FadingPoint[][]? Of(StretchReader reader, MonitorSettings settings, ErrorPosterior errors)
    {
        var input = settings.Input;
        int sliceSteps = (int)((errors.Stretches.UsualTicks() - input.LagTicks.Max()) / input.Decimate / Points);
        long ticks = ((long)Points * sliceSteps * input.Decimate) + input.LagTicks.Max();
        var shots = errors.Stretches.Where(shot => shot.Ticks >= ticks).Take(MostShots).Cut(shot => (0, shot.First + ticks));
        if (shots.Length < FewestShots || sliceSteps == 0)
        {
            return null;
        }

        var products = Slices.OfProducts(
            reader.Steps(input, shots), settings.Detector.Form, settings.Detector.TauC!.Value / input.StepPeriod, sliceSteps);
        FadingPoint At(int pair, int slice)
        {
            double[] values = [.. Enumerable.Range(0, shots.Length).Select(shot => (double)products[pair, shot][slice])];
            var mean = Estimate.Mean(values.Length, values.Sum(), values.Sum(value => value * value));
            double time = (slice + 0.5) * sliceSteps * input.StepPeriod;
            return new FadingPoint(
                time + (shots[0].First * input.SamplePeriod), mean.Times(1 / settings.Detector.Mean!.Value[pair]),
                errors.Model.MeanSign(pair, time));
        }

        // In the first slice the correlator is still filling.
        FadingPoint[] PointsOf(int pair) => [.. Enumerable.Range(1, Points - 1).Select(slice => At(pair, slice))];
        return [PointsOf(0), PointsOf(1)];
    }
}
