using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

public class ShotStateMachineTests
{
    private static readonly float[] Clean = Bench.Record(seed: 1);

    [Fact]
    public void A_clean_shot_is_read_out_at_its_storage_time_and_decoded_in_the_gauge_of_the_summed_signals()
    {
        var gauges = new HashSet<Gauge>();
        for (ulong seed = 1; seed <= 8; seed++)
        {
            float[] record = Bench.Record(seed);
            var gauge = record.Skip(4 * Bench.Storage).Where((_, i) => i % 4 == 2).Sum() > 0 ? Gauge.PlusPlus : Gauge.MinusMinus;

            Assert.Equal(
                [new() { Kind = CommandKind.Readout, Tick = 1799 }, new Command { Kind = CommandKind.Decode, Tick = 1999, Gauge = gauge }],
                new Bench().Feed(record).Commands);
            gauges.Add(gauge);
        }

        Assert.Equal(2, gauges.Count);
    }

    [Theory]
    [InlineData("X2", Syndrome.X)]
    [InlineData("Z3", Syndrome.Z)]
    [InlineData("Y4", Syndrome.Y)]
    public void An_error_terminates_the_shot_at_once_and_its_label_settles_later(string error, Syndrome syndrome)
    {
        var bench = new Bench().Feed(Bench.Record(seed: 2, (error, 300)));

        var verdict = Assert.Single(bench.Commands);
        Assert.Equal(TerminateReason.Syndrome, verdict.Reason);
        Assert.InRange(verdict.Tick, 300UL, 900UL);
        Assert.NotEqual(Syndrome.None, verdict.Syndrome & syndrome);
        Assert.Equal((NoticeKind.Settled, syndrome), bench.Notices.Select(notice => (notice.Kind, notice.Syndrome)).Single());
        Assert.Equal(19 - (int)(verdict.Tick / 100), bench.Decoder.Counters.LateBlocks);
    }

    [Fact]
    public void An_X_error_too_late_for_the_correlator_fails_the_parity() =>
        Assert.Equal(TerminateReason.Parity, new Bench().Feed(Bench.Record(seed: 1, ("X1", 1790))).Verdict.Reason);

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
    [InlineData(Filters.CorrelatorKernel.Exponential)]
    [InlineData(Filters.CorrelatorKernel.Rectangular)]
    public void Under_track_each_error_is_published_and_a_shot_back_in_the_code_space_stays_marked(Filters.CorrelatorKernel kernel)
    {
        var settings = Bench.Planned with { Detector = new() { Kernel = kernel }, Shot = Bench.Planned.Shot with { OnSyndrome = SyndromePolicy.Track } };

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

    [Fact]
    public void Without_a_readout_phase_the_decode_has_no_gauge()
    {
        var expected = new Command { Kind = CommandKind.Decode, Tick = 1799 };
        float[] stored = Clean[..(4 * Bench.Storage)];

        Assert.Equal(expected, new Bench().Feed(stored, to: Bench.Storage).Verdict);
        Assert.Equal([expected], new Bench(Bench.Planned with { Shot = new() }).Feed(stored, to: Bench.Storage).Commands);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1799)]
    [InlineData(1999)]
    public void A_shot_that_ends_short_of_its_plan_is_truncated(int ticks)
    {
        var bench = new Bench().Feed(Clean, to: ticks);

        bench.Decoder.Accept(new Block { First = (ulong)ticks, Last = true });

        Assert.Equal((TerminateReason.Truncated, FaultCause.EndedEarly), (bench.Verdict.Reason, bench.Verdict.Cause));
    }

    [Fact]
    public void The_X_columns_are_ignored_during_readout()
    {
        float[] record = [.. Clean.Select((sample, i) => i >= 4 * Bench.Storage && i % 4 < 2 ? float.NaN : sample)];

        Assert.Equal(new Bench().Feed(Clean).Commands, new Bench().Feed(record).Commands);
    }

    [Fact]
    public void An_operator_can_ask_for_readout_once_and_detection_goes_on_until_it_begins()
    {
        var bench = new Bench().Feed(Bench.Record(seed: 2, ("Z1", 300)), to: 200);

        Assert.True(bench.Decoder.RequestReadout());
        Assert.True(bench.Decoder.RequestReadout());
        bench.Feed(Bench.Record(seed: 2, ("Z1", 300)), from: 200);

        Assert.Equal([CommandKind.Readout, CommandKind.Terminate], bench.Commands.Select(command => command.Kind));
        Assert.False(bench.Decoder.RequestReadout());
        Assert.False(bench.Decoder.Interrupt(TerminateReason.Operator));
    }

    [Fact]
    public void A_command_echoes_the_stamp_of_the_block_that_caused_it_and_no_other()
    {
        var bench = new Bench();

        bench.Decoder.Accept(Bench.Part(Clean, 0, 1800) with { Sent = 11 });
        bench.Decoder.Interrupt(TerminateReason.Stall);

        Assert.Equal([11UL, null], bench.Commands.Select(command => command.Sent));
    }

    [Fact]
    public void Impossible_settings_are_refused()
    {
        MonitorSettings[] impossible =
        [
            new() { Input = new() { Gain = 0 } },
            new() { Input = new() { Channels = [Filters.Channel.X12] } },
            new() { Measurement = new() { Efficiency = 1.5 } },
            new() { Detector = new() { Theta = 2 } },
            new() { Detector = new() { Integration = double.NaN } },
            new() { Shot = new() { Storage = -1 } },
        ];

        Assert.All(impossible, settings => Assert.Throws<ArgumentException>(() => new Bench(settings)));
    }

    private static Bench Under(SyndromePolicy policy) =>
        new(Bench.Planned with { Shot = Bench.Planned.Shot with { OnSyndrome = policy } });
}
