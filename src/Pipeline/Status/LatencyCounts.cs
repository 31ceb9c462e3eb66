using HdrHistogram;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>Counts the commands' latencies: finely for percentiles, and in a few fixed buckets for Prometheus.</summary>
internal sealed class LatencyCounts
{
    private const long LongestNanoseconds = 100_000_000_000;

    private static readonly double[] Bounds =
        [1e-6, 2e-6, 5e-6, 1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 1e-2, 1e-1, 1];

    private readonly LongHistogram fine = new(LongestNanoseconds, numberOfSignificantValueDigits: 2);
    private readonly long[] counts = new long[Bounds.Length + 1];
    private readonly double[] sums = new double[Bounds.Length + 1];

    public void Add(double seconds)
    {
        fine.RecordValue(Math.Clamp((long)(seconds * 1e9), 0, LongestNanoseconds));
        int found = Array.BinarySearch(Bounds, seconds);
        int bucket = found >= 0 ? found : ~found;
        counts[bucket]++;
        sums[bucket] += seconds;
    }

    public LatencyStatus ToStatus() =>
        new(fine.TotalCount, Percentile(50), Percentile(90), Percentile(99), Percentile(99.9), Percentile(100))
        {
            Histogram = new(Bounds, [.. counts], [.. sums]),
        };

    private double Percentile(double percent) => fine.TotalCount > 0 ? fine.GetValueAtPercentile(percent) / 1e9 : 0;
}
