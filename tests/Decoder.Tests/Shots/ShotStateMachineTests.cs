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
            var readout = new Command { Kind = CommandKind.Readout, Tick = 1799 };
            var decode = new Command { Kind = CommandKind.Decode, Tick = 1999, Gauge = gauge };

            Assert.Equal([readout, decode], new Bench().Feed(record).Commands);
            gauges.Add(gauge);
        }

        Assert.Equal(2, gauges.Count);
    }

    [Fact]
    public void An_X_error_too_late_for_the_correlator_fails_the_parity() =>
        Assert.Equal(TerminateReason.Parity, new Bench().Feed(Bench.Record(seed: 1, ("X1", 1790))).Verdict.Reason);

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
            new() { Input = new() { Channels = [Channel.X12] } },
            new() { Measurement = new() { Efficiency = 1.5 } },
            new() { Detector = new() { Theta = 2 } },
            new() { Detector = new() { Integration = double.NaN } },
            new() { Shot = new() { Storage = -1 } },
        ];

        Assert.All(impossible, settings => Assert.Throws<ArgumentException>(() => new Bench(settings)));
    }
}
