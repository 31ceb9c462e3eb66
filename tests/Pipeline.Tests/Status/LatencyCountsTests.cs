using SyndromeMonitor.Pipeline.Status;

namespace SyndromeMonitor.Pipeline.Tests.Status;

public sealed class LatencyCountsTests
{
    [Fact]
    public void A_bucket_includes_its_bound_and_the_last_takes_all_the_rest()
    {
        var latencies = new LatencyCounts();
        Array.ForEach([0, 1e-6, 1.001e-6, 2, 500], latencies.Add);

        var histogram = latencies.ToStatus().Histogram!;

        Assert.Equal((2, 1, 2, 5), (histogram.Counts[0], histogram.Counts[1], histogram.Counts[^1], histogram.Counts.Sum()));
        Assert.Equal((1e-6, 502), (histogram.Sums[0], histogram.Sums[^1]));
    }
}
