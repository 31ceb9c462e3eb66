using System.Buffers;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

public class StreamFaultTests
{
    private static readonly float[] Clean = Bench.Record(seed: 1);

    [Theory]
    [InlineData(501, FaultCause.MissingTicks)]
    [InlineData(499, FaultCause.RepeatedTicks)]
    [InlineData(400, FaultCause.RepeatedTicks)]
    [InlineData((1UL << 32) + 500, FaultCause.MissingTicks)]
    [InlineData(ulong.MaxValue, FaultCause.MissingTicks)]
    public void A_block_out_of_place_is_a_gap(ulong first, FaultCause cause) =>
        AssertEnds(TerminateReason.Gap, cause, decoder => decoder.Accept(Bench.Part(Clean, 500, 600) with { First = first }));

    [Fact]
    public void Lost_samples_are_a_gap() =>
        AssertEnds(
            TerminateReason.Gap, FaultCause.Lost, decoder => decoder.Accept(Bench.Part(Clean, 500, 600) with { Lost = true }));

    [Fact]
    public void Part_of_a_tick_is_bad_data() => AssertEnds(
        TerminateReason.BadData, FaultCause.PartialTick, decoder =>
            decoder.Accept(Bench.Part(Clean, 500, 600) with { Data = new byte[20] }));

    [Fact]
    public void An_unreadable_frame_is_bad_data() =>
        AssertEnds(TerminateReason.BadData, FaultCause.NotAMessage, decoder => decoder.Accept("GET / HTTP/1.1"u8.ToArray()));

    [Fact]
    public void Storage_after_readout_is_bad_data() => AssertEnds(TerminateReason.BadData, FaultCause.PhaseOrder, decoder =>
    {
        decoder.Accept(Bench.Part(Clean, 500, 600) with { Phase = ShotPhase.Readout });
        decoder.Accept(Bench.Part(Clean, 600, 700));
    });

    [Fact]
    public void A_stall_ends_the_shot() =>
        AssertEnds(TerminateReason.Stall, FaultCause.None, decoder => decoder.Interrupt(TerminateReason.Stall));

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void A_shot_joined_in_the_middle_is_a_gap(ulong shot) =>
        Assert.Equal(FaultCause.JoinedLate, new Bench().Feed(Clean, from: 100, shot: shot).Verdict.Cause);

    [Theory]
    [InlineData(0)]
    [InlineData(ulong.MaxValue)]
    public void A_new_shot_truncates_the_open_one_even_under_the_same_number(ulong next)
    {
        var bench = new Bench().Feed(Clean, to: 500).Feed(Clean, shot: next);

        Assert.Equal(
            [(CommandKind.Terminate, 0UL, FaultCause.NewShot), (CommandKind.Decode, next, FaultCause.None)],
            bench.Commands.Where(command => command.IsVerdict).Select(command => (command.Kind, command.Shot, command.Cause)));
    }

    [Fact]
    public void An_empty_first_block_does_not_make_two_shots()
    {
        var bench = new Bench();

        bench.Decoder.Accept(Bench.Part(Clean, 0, 0));

        Assert.Equal(CommandKind.Decode, bench.Feed(Clean).Verdict.Kind);
    }

    [Fact]
    public void A_straggler_of_an_earlier_shot_causes_nothing()
    {
        var bench = new Bench().Feed(Clean, shot: 1).Feed(Clean, to: 500, shot: 2).Feed(Clean, 700, 800, shot: 1)
            .Feed(Clean, from: 500, shot: 2);

        Assert.Equal(
            (2, 0, 1), (bench.Decoder.Counters.Decoded, bench.Decoder.Counters.Terminated, bench.Decoder.Counters.LateBlocks));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_restarted_rig_joined_in_mid_shot_gets_a_verdict_under_a_number_of_its_predecessor(ulong shot)
    {
        var bench = new Bench().Feed(Clean, shot: 0).Feed(Clean, shot: 1);

        bench.Decoder.Interrupt(TerminateReason.Truncated);
        bench.Commands.Clear();

        Assert.Equal((shot, FaultCause.JoinedLate), (bench.Feed(Clean, from: 100, shot: shot).Verdict.Shot, bench.Verdict.Cause));
    }

    [Fact]
    public void A_rig_that_reconnects_in_mid_shot_gets_one_verdict() =>
        AssertEnds(TerminateReason.Truncated, FaultCause.None, decoder => decoder.Interrupt(TerminateReason.Truncated));

    [Fact]
    public void A_refused_block_that_names_its_shot_gets_it_a_verdict_and_any_other_is_a_notice()
    {
        var output = new ArrayBufferWriter<byte>();
        BlockCodec.Write(Bench.Part(Clean, 0, 100, shot: 5), output);
        byte[] frame = output.WrittenSpan.ToArray();
        frame[frame.AsSpan().IndexOf("f32"u8)] = (byte)'q';
        var bench = new Bench();

        bench.Decoder.Accept(new byte[] { 1, 2, 3 });
        bench.Decoder.Accept(frame);
        bench.Feed(Clean, from: 100, shot: 5);

        Assert.Equal((5UL, FaultCause.UnknownDtype), (bench.Verdict.Shot, bench.Verdict.Cause));
        Assert.Equal(FaultCause.NotAMessage, Assert.Single(bench.Notices).Cause);
    }

    private static void AssertEnds(TerminateReason reason, FaultCause cause, Action<ShotDecoder> fault)
    {
        var bench = new Bench().Feed(Clean, to: 500);

        fault(bench.Decoder);
        bench.Feed(Clean, from: 500);

        Assert.Equal((reason, cause), (bench.Verdict.Reason, bench.Verdict.Cause));
        Assert.Equal(CommandKind.Decode, bench.Feed(Clean, shot: 1).Commands[^1].Kind);
    }
}
