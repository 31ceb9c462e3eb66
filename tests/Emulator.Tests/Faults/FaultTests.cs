using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator.Tests;

public sealed class FaultTests
{
    private const int Shots = 200;
    private const int OnsetTick = 400;
    private const int IntegrationTicks = 350;

    [Theory]
    [InlineData("MissingTicks", TerminateReason.Gap, FaultCause.MissingTicks)]
    [InlineData("RepeatedTicks", TerminateReason.Gap, FaultCause.RepeatedTicks)]
    [InlineData("OverlappingTicks", TerminateReason.Gap, FaultCause.RepeatedTicks)]
    [InlineData("JoinedLate", TerminateReason.Gap, FaultCause.JoinedLate)]
    [InlineData("Lost", TerminateReason.Gap, FaultCause.Lost)]
    [InlineData("CounterJump", TerminateReason.Gap, FaultCause.MissingTicks)]
    [InlineData("NewShot", TerminateReason.Truncated, FaultCause.NewShot)]
    [InlineData("EndedEarly", TerminateReason.Truncated, FaultCause.EndedEarly)]
    [InlineData("Silence", TerminateReason.Stall, FaultCause.None)]
    [InlineData("PartialTick", TerminateReason.BadData, FaultCause.PartialTick)]
    [InlineData("UnknownDtype", TerminateReason.BadData, FaultCause.UnknownDtype)]
    [InlineData("UnknownVersion", TerminateReason.BadData, FaultCause.UnknownVersion)]
    [InlineData("CutFrame", TerminateReason.BadData, FaultCause.NotAMessage)]
    [InlineData("ForeignFrame", TerminateReason.BadData, FaultCause.NotAMessage)]
    public void A_stream_fault_gives_its_own_reason_and_cause(string kind, TerminateReason reason, FaultCause cause)
    {
        var shot = Run(kind, shots: 2)[0];
        Assert.Equal((Judgement.Discarded, reason, cause), (shot.Judgement, shot.Verdict?.Reason, shot.Verdict?.Cause));
    }

    [Theory]
    [InlineData("Nan", FaultCause.NotFinite)]
    [InlineData("Infinity", FaultCause.NotFinite)]
    [InlineData("Absurd", FaultCause.OutOfRange)]
    [InlineData("Dead", FaultCause.DeadChannel)]
    [InlineData("Stuck", FaultCause.DeadChannel)]
    [InlineData("Clipping", FaultCause.Clipping)]
    [InlineData("Offset", FaultCause.Offset, FaultCause.CommonPickup)]
    [InlineData("Pickup", FaultCause.CommonPickup)]
    [InlineData("ByteSwapped", FaultCause.ByteSwapped)]
    public void A_signal_fault_is_named_within_about_one_integration_time(string kind, params FaultCause[] causes)
    {
        var verdicts = Run(kind, Shots).Select(shot => shot.Verdict!.Value).ToList();
        var named = verdicts.Where(verdict => verdict.Reason == TerminateReason.BadData && causes.Contains(verdict.Cause))
            .ToList();

        // The rest are terminated too: a fault can raise an alarm before the health checks have seen enough of it.
        Assert.All(verdicts, verdict => Assert.Equal(CommandKind.Terminate, verdict.Kind));
        Assert.InRange(named.Count, 0.95 * Shots, Shots);
        Assert.All(named, verdict => Assert.InRange(verdict.Tick, OnsetTick + 0UL, OnsetTick + 3UL * IntegrationTicks / 2));
        if (kind != "ByteSwapped")
        {
            FaultChannel[] channels = kind is "Offset" or "Pickup"
                ? [FaultChannel.Z13, FaultChannel.Z24, FaultChannel.ZPair] : [FaultChannel.Z24];
            Assert.All(named, verdict => Assert.Contains(verdict.Channel, channels));
        }
    }

    [Fact]
    public void A_fault_on_an_X_channel_during_the_readout_is_no_damage()
    {
        var rig = Bench.UsualRig() with { Faults = [new FaultRequest(FaultKind.Nan, Channel: 0, Time: 190e-6)] };
        Assert.Equal(Judgement.Intact, new Bench(rig, Bench.UsualMonitor).Run(1).Single().Judgement);
    }

    [Fact]
    public void A_damaged_shot_that_is_decoded_is_judged_so()
    {
        var rig = Bench.UsualRig() with { Faults = [new FaultRequest(FaultKind.Offset, Channel: 0)] };
        var withoutChecks = Bench.UsualMonitor with { Health = new() { Enabled = false } };
        Assert.Equal(Judgement.DecodedDamaged, new Bench(rig, withoutChecks).Run(1).Single().Judgement);
    }

    [Fact]
    public void Shots_get_a_fault_with_the_probability_asked_for()
    {
        var plan = new FaultPlan(Bench.UsualRig() with { Faults = [default], FaultProbability = 0.25 });
        var kinds = Enumerable.Range(0, 10_000).Select(shot => plan.For((ulong)shot).Kind).Where(kind => kind != FaultKind.None)
            .ToList();
        Assert.InRange(kinds.Count, 2500 - 4 * 43, 2500 + 4 * 43);
        Assert.Equal(FaultKinds.Instant, kinds.Distinct().Order());
    }

    private static List<ShotResult> Run(string kind, int shots)
    {
        var rig = Bench.UsualRig() with
        {
            Faults = [new FaultRequest(Enum.Parse<FaultKind>(kind), Channel: 3, Time: OnsetTick * 100e-9)],
            Digitizer = new() { Gain = [1000, 1000, 1000, 1000] },
        };
        return new Bench(rig, Bench.UsualMonitor with { Input = new() { Gain = 1000 } }).Run(shots);
    }
}
