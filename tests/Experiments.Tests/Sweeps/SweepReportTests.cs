using SyndromeMonitor.Experiments.Sweeps;

namespace SyndromeMonitor.Experiments.Tests;

public sealed class SweepReportTests
{
    [Fact]
    public void The_plots_come_first_and_the_other_settings_are_folded_away_at_the_end()
    {
        var results = new SweepResults(["shot.storage"], "input.decimate=2; noise.t1=50us");
        results.Add(new SweepRow(["2ms"], Seed: 1, Shard.Whole, 1e-7, 20_000, new SweepCounts { [Counter.Shots] = 10 }));
        string html = SweepReport.Create(new SweepSummary(results, _ => new Quantity(2e-3, "s"))).ToHtml();

        string[] aroundTable = html.Split("<table>");
        Assert.Contains(">shot.storage (ms)</text>", aroundTable[0], StringComparison.Ordinal);
        Assert.DoesNotContain("input.decimate", aroundTable[0], StringComparison.Ordinal);
        Assert.Contains("<pre>input.decimate=2\nnoise.t1=50us</pre></details>", aroundTable[1], StringComparison.Ordinal);
    }
}
