using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

public class AlarmPolicyTests
{
    [Theory]
    [InlineData("X2", Syndrome.X)]
    [InlineData("Z3", Syndrome.Z)]
    [InlineData("Y4", Syndrome.Y)]
    public void Under_terminate_an_alarm_ends_the_shot_at_once_and_its_label_settles_later(string error, Syndrome syndrome)
    {
        var bench = new Bench().Feed(Bench.Record(seed: 2, (error, 300)));

        var verdict = Assert.Single(bench.Commands);
        Assert.Equal(TerminateReason.Syndrome, verdict.Reason);
        Assert.InRange(verdict.Tick, 300UL, 900UL);
        Assert.NotEqual(Syndrome.None, verdict.Syndrome & syndrome);
        Assert.Equal((NoticeKind.Settled, syndrome), bench.Notices.Select(notice => (notice.Kind, notice.Syndrome)).Single());
        Assert.Equal(19 - (int)(verdict.Tick / 100), bench.Decoder.Counters.LateBlocks);
    }

    [Theory]
    [InlineData("X2", Syndrome.X)]
    [InlineData("Z3", Syndrome.Z)]
    [InlineData("Y4", Syndrome.Y)]
    public void Under_decode_an_alarm_asks_for_readout_and_marks_the_shot(string error, Syndrome syndrome)
    {
        float[] record = Bench.Record(seed: 2, (error, 300));

        var bench = Under(SyndromePolicy.Decode).Feed(record);

        Assert.Equal([CommandKind.Readout, CommandKind.Decode], bench.Commands.Select(command => command.Kind));
        Assert.Equal(new Bench().Feed(record).Verdict.Tick, bench.Commands[0].Tick);
        Assert.Equal(syndrome, bench.Verdict.Syndrome);
    }

    [Theory]
    [InlineData(CorrelatorKernel.Exponential)]
    [InlineData(CorrelatorKernel.Rectangular)]
    public void Under_track_each_error_is_published_and_a_shot_back_in_the_code_space_stays_marked(CorrelatorKernel kernel)
    {
        var tracked = Bench.Planned.Shot with { OnSyndrome = SyndromePolicy.Track };
        var settings = new MonitorSettings { Detector = new() { Kernel = kernel }, Shot = tracked };

        var bench = new Bench(settings).Feed(Bench.Record(seed: 3, ("X1", 200), ("X3", 1000)));

        Assert.Equal([Syndrome.X, Syndrome.X], bench.Notices.Select(notice => notice.Syndrome));
        Assert.InRange(bench.Notices[0].Tick, 200UL, 800UL);
        Assert.InRange(bench.Notices[1].Tick, 1000UL, 1600UL);
        Assert.Equal((CommandKind.Decode, Syndrome.X), (bench.Verdict.Kind, bench.Verdict.Syndrome));
    }

    [Fact]
    public void Under_track_the_parity_is_that_of_the_followed_subspace()
    {
        Assert.Equal(Syndrome.X, Under(SyndromePolicy.Track).Feed(Bench.Record(seed: 3, ("X1", 200))).Verdict.Syndrome);
        Assert.Equal(TerminateReason.Parity,
            Under(SyndromePolicy.Track).Feed(Bench.Record(seed: 3, ("X1", 200), ("X2", 1795))).Verdict.Reason);
    }

    private static Bench Under(SyndromePolicy policy) =>
        new(Bench.Planned with { Shot = Bench.Planned.Shot with { OnSyndrome = policy } });
}
