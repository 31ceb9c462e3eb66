using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>How the offsets move during a recording.</summary>
/// <param name="Tracking">The time of the running mean that follows them best, or null if none is better than fixed offsets.</param>
/// <param name="Size">The root mean square of what that mean removes, in units of the signal.</param>
/// <param name="Course">For each channel, its mean against the storage time so far.</param>
internal sealed record Drift(double? Tracking, double Size, (double Time, double Mean)[][] Course)
{
    // In units of the signal squared, which is what a common drift adds to a correlator.
    private const double WorthTracking = 0.003;
    private const double SliceInTauM = 8;
    private const double QuickestInTauM = 200;
    private const int MostPoints = 80;

    public static Drift Find(StretchReader reader, InputSettings input, Stretch[] storage, double tauM)
    {
        int sliceTicks = (int)Math.Max(1, Math.Min(Math.Max(16, SliceInTauM * tauM / input.SamplePeriod), storage.UsualTicks() / 2));
        var means = reader.Means(input, storage, sliceTicks);
        double sliceTime = sliceTicks * input.SamplePeriod;
        double Left(double memory) => Enumerable.Range(0, 4).Average(channel => MeanSquareLeft(means[channel], memory / sliceTime));
        var (time, left) = Enumerable.Range(0, 20).Select(step => QuickestInTauM * tauM * Math.Pow(1.6, step))
            .Select(memory => (memory, Left(memory)))
            .MinBy(tried => tried.Item2);
        double removed = Math.Max(0, Left(double.PositiveInfinity) - left);

        int group = (int)Math.Max(means.Count / MostPoints, Math.Min(means.Count / 8.0, 400 * tauM / sliceTime)) + 1;
        (double, double)[] Course(int channel) => [.. Enumerable.Range(0, means.Count / group)
            .Select(point =>
                ((point + 0.5) * group * sliceTime,
                (double)TensorPrimitives.Sum(means[channel].Slice(point * group, group)) / group))];
        return new Drift(removed > WorthTracking ? time : null, Math.Sqrt(removed), [.. Enumerable.Range(0, 4).Select(Course)]);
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
