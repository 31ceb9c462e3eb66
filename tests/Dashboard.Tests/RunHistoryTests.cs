using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard.Tests;

public sealed class RunHistoryTests
{
    [Fact]
    public void A_long_run_keeps_every_shot_and_the_drift_in_a_bounded_number_of_points()
    {
        const int Seconds = 3600;
        var history = new RunHistory();
        for (int quarter = 0; quarter <= 4 * Seconds; quarter++)
        {
            // The correlation is measured once a second, and falls from 0.7 to 0.3.
            int second = quarter / 4;
            PairStatus[] pairs = [new("C12", 0.7 - (0.4 * second / Seconds), 0.1, 0.67)];
            history.Add(Events.Status(quarter / 4.0) with
            {
                Decoded = 3 * quarter,
                Terminated = quarter,
                Evidence = new("passing", null, null, 4 * quarter, 0, 0, 16 * second, pairs),
            });
        }

        var points = history.Points;
        Assert.InRange(points.Count, RunHistory.MaxPoints / 2, RunHistory.MaxPoints);
        Assert.Equal((12L * Seconds, 16L * Seconds), (points.Sum(point => point.Decoded), points.Sum(point => point.Shots)));
        Assert.All(points, point => Assert.Equal(0.7 - (0.4 * point.Time / Seconds), point.Pairs[0].Correlation!.Value, 0.002));

        // Sixteen measurements in a point.
        Assert.Equal(0.1 / 4, points[0].Pairs[0].Error!.Value, 1e-9);
    }
}
