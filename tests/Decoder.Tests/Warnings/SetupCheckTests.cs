using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

/// <summary>The warnings about settings that do not fit what the rig sends.</summary>
public sealed class SetupCheckTests
{
    private const int ShotTicks = Bench.Storage + Bench.Readout;
    private static readonly MonitorSettings Unplanned = Bench.Planned with { Shot = new() };

    [Theory]
    [InlineData(1e-3, 1)]
    [InlineData(2e-5, 2)]
    [InlineData(1.2e-7, 6)]
    public void A_tau_m_far_from_the_noise_is_named_within_the_first_shots(double configured, int shots)
    {
        var bench = new Bench(Bench.Planned with { Measurement = new() { TauM = configured }, Detector = new() });
        for (ulong shot = 0; shot < (ulong)shots; shot++)
        {
            bench.Feed(Bench.Record(shot), shot: shot);
        }

        // The signal's share makes it 0.67 to 1.33 µs, and 48 differences leave three standard errors of 20% each way.
        Assert.InRange(bench.Notices.First(notice => notice.Cause == FaultCause.WrongTauM).Time!.Value, 0.4e-6, 2.2e-6);
    }

    [Fact]
    public void A_storage_shorter_than_the_response_is_named_whoever_ends_it()
    {
        float[] record = Bench.Record(seed: 1);
        var planned = new Bench(Bench.Planned with { Shot = new() { Storage = 20e-6 } }).Feed(record, to: 100);
        var byRig = new Bench(Unplanned);
        byRig.Decoder.Accept(Bench.Unmarked(record, 0, 200) with { Last = true });

        foreach (var bench in new[] { planned, byRig })
        {
            var warning = Assert.Single(bench.Notices);
            Assert.Equal(FaultCause.ShortStorage, warning.Cause);
            Assert.Equal(35e-6 * Math.Log(2), warning.Time!.Value, 1e-12);
        }
    }

    [Theory]
    [InlineData(ShotTicks, true)]
    [InlineData(Bench.Storage + 50, false)]
    public void A_whole_shot_in_one_unmarked_block_keeps_its_verdict_and_is_named(int ticks, bool named)
    {
        var bench = new Bench();

        bench.Decoder.Accept(Bench.Unmarked(Bench.Record(seed: 1), 0, ticks) with { Last = true });

        Assert.Equal((CommandKind.Decode, Gauge.None), (bench.Verdict.Kind, bench.Verdict.Gauge));
        Assert.Equal(named ? [FaultCause.UnmarkedReadout] : [], bench.Notices.Select(notice => notice.Cause));
    }

    [Theory]
    [InlineData(ShotTicks, true)]
    [InlineData(Bench.Storage, false)]
    public void An_unplanned_readout_is_named_within_eight_shots(int ticks, bool named)
    {
        var bench = new Bench(Unplanned);
        for (ulong shot = 0; shot < (named ? 8UL : 50); shot++)
        {
            bench.Decoder.Accept(Bench.Unmarked(Bench.Record(shot), 0, ticks) with { Shot = shot, Last = true });
        }

        Assert.Equal(named ? [FaultCause.UnplannedReadout] : [], bench.Notices.Select(notice => notice.Cause).Distinct());
    }

    [Theory]
    [InlineData(100)]
    [InlineData(Bench.Storage)]
    [InlineData(ShotTicks)]
    public void Four_columns_where_IQ_needs_eight_are_named_in_the_first_shot(int blockTicks)
    {
        var bench = new Bench(Bench.Planned with { Input = new() { IqAngle = 0.3 } });
        float[] record = Bench.Record(seed: 1);
        for (int first = 0; first < ShotTicks; first += blockTicks)
        {
            bench.Decoder.Accept(Bench.Part(record, first, Math.Min(ShotTicks, first + blockTicks)));
        }

        Assert.Equal(CommandKind.Terminate, bench.Verdict.Kind);
        Assert.Contains(bench.Notices, notice => notice is { Kind: NoticeKind.Warning, Cause: FaultCause.WrongColumns });
    }

    [Fact]
    public void One_lost_block_is_no_sign_of_wrong_columns()
    {
        float[] record = Bench.Record(seed: 1);
        var bench = new Bench(Bench.Planned with { Input = new() { IqAngle = 0 } });
        foreach (int first in new[] { 0, 200, 300, 400 })
        {
            bench.Decoder.Accept(Bench.Unmarked(record, 2 * first, 2 * (first + 100)) with { First = (ulong)first });
        }

        Assert.DoesNotContain(bench.Notices, notice => notice.Cause == FaultCause.WrongColumns);
    }
}
