using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>How the offsets move during a recording.</summary>
/// <param name="Tracking">The time of the running mean that follows them best. Null if fixed offsets do as well.</param>
/// <param name="Size">The root mean square of what that mean removes, in units of the signal.</param>
/// <param name="History">For each channel, its mean against the storage time so far.</param>
internal sealed record Drift(double? Tracking, double Size, (double Time, double Mean)[][] History)
{
    // Tracking must remove this mean square, in units of the signal. A drift that a pair shares adds as much to its correlator.
    private const double LeastRemoved = 0.003;
    private const double SliceInTauM = 8;
    private const double QuickestInTauM = 200;
    private const int MostPoints = 80;

    public string Summary =>
        Tracking is { } time ? $"{Size:F2} of the signal, tracked over {Show.Time(time)}" : "none that matters";

    public static Drift Find(StretchReader reader, InputSettings input, Stretch[] storage, double tauM)
    {
        double wantedTicks = Math.Max(16, SliceInTauM * tauM / input.SamplePeriod);
        int sliceTicks = (int)Math.Max(1, Math.Min(wantedTicks, storage.UsualTicks() / 2));
        double sliceTime = sliceTicks * input.SamplePeriod;
        var means = reader.Means(input, storage, sliceTicks);

        var channels = input.Code.AllChannels.Members;
        double Residual(double time) => channels.Average(channel => MeanSquareLeft(means[channel], time / sliceTime));
        double best = Enumerable.Range(0, 20).Select(step => QuickestInTauM * tauM * Math.Pow(1.6, step)).MinBy(Residual);
        double removed = Math.Max(0, Residual(double.PositiveInfinity) - Residual(best));

        int slicesInPoint = (int)Math.Max(means.Count / MostPoints, Math.Min(means.Count / 8.0, 400 * tauM / sliceTime)) + 1;
        (double, double)[][] history = [.. channels.Select(channel => Averaged(means[channel], slicesInPoint, sliceTime))];
        return new Drift(removed > LeastRemoved ? best : null, Math.Sqrt(removed), history);
    }

    private static (double Time, double Mean)[] Averaged(ReadOnlySpan<float> slices, int group, double sliceTime)
    {
        var points = new (double, double)[slices.Length / group];
        for (int point = 0; point < points.Length; point++)
        {
            double sum = TensorPrimitives.Sum(slices.Slice(point * group, group));
            points[point] = ((point + 0.5) * group * sliceTime, sum / group);
        }

        return points;
    }

    // Each slice against the mean of those before it, so that following the noise gains nothing.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanSquareLeft(ReadOnlySpan<float> values, double memory)
    {
        double offset = 0;
        double sum = 0;
        double weight = Math.Min(1, 1 / memory);
        foreach (float value in values)
        {
            sum += (value - offset) * (value - offset);
            offset += weight * (value - offset);
        }

        return sum / Math.Max(1, values.Length);
    }
}
