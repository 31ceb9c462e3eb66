using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator.Tests;

/// <summary>A rig of a correcting code against the real decoder.</summary>
public sealed class ClosedLoopTests
{
    private const int Shots = 16;

    [Theory]
    [InlineData("bit-flip-3", "X2", "Count", "Fixed", 0)]
    [InlineData("bit-flip-3", "X3", "Active", "Fixed", 0)]
    [InlineData("bit-flip-3", "X1", "Active", "Commanded", 2)]
    [InlineData("bacon-shor-9", "Y5", "Count", "Commanded", 1)]
    [InlineData("bacon-shor-9", "Y9", "Active", "Fixed", 1)]
    public void An_error_is_corrected_and_the_frame_is_the_rigs_count(
        string code, string error, string mode, string sequence, int delayBlocks)
    {
        var rig = Bench.RigOf(code, Bench.Injecting((error, 20e-6))) with
        {
            Correction = Enum.Parse<CorrectionMode>(mode),
            Sequence = Enum.Parse<PulseSequence>(sequence),
            StorageTicks = 2500,
        };
        var bench = new Bench(rig, Bench.MonitorOf(rig), delayBlocks);
        var tally = new ShotTally();
        bench.Run(Shots).ForEach(tally.Add);
        Assert.Equal((Shots, Shots), (tally[Judgement.Corrected], tally.Errors));
        Assert.Equal((0, 0), (tally.WrongGauges, bench.Rig.StrayVerdicts));

        // Each false correction is taken back by a second command.
        int parts = error[0] == 'Y' ? 2 : 1;
        Assert.Equal((parts * Shots) + (2 * tally.Corrections.False), tally.Corrections.Commands);
        Assert.Equal(mode == "Active" ? tally.Corrections.Commands : 0, tally.Corrections.Pulses);
        Assert.All(bench.Results, result => Assert.Equal(mode == "Active", result.Verdict!.Value.Frame!.Value.IsIdentity));
    }

    [Theory]
    [InlineData("bit-flip-3")]
    [InlineData("bacon-shor-9")]
    public void No_shot_is_decoded_after_a_fault_of_its_stream_or_signal(string code)
    {
        foreach (var kind in FaultKinds.Instant)
        {
            var rig = Bench.RigOf(code) with { Faults = [new FaultRequest(kind)], StorageTicks = 1200 };
            var results = new Bench(rig, Bench.MonitorOf(rig)).Run(4);
            Assert.All(results, result => Assert.True(
                result.Fault.Kind == FaultKind.None || result.Judgement == Judgement.Discarded, $"{kind}: {result.Judgement}"));
            Assert.Contains(results, result => result.Fault.Kind == kind);
        }
    }

    [Fact]
    public void A_three_qubit_shot_ends_with_its_storage_or_at_once_when_the_rig_is_stopped()
    {
        var rig = new VirtualRig(Bench.RigOf("bit-flip-3") with { StorageTicks = 300 }, _ => { });
        rig.Begin(0);
        Assert.False(rig.NextBlock().Last);
        var last = rig.NextBlock();
        Assert.Equal((true, ShotPhase.Storage, 300), (last.Last, last.Phase, rig.Tick));
        rig.Begin(1);
        rig.StartReadout();
        Assert.True(rig.NextBlock().Last);
    }

    [Fact]
    public void A_rig_that_counts_and_applies_corrections_allocates_nothing_once_it_has_run_a_shot()
    {
        var settings = Bench.RigOf("bacon-shor-9", Bench.Injecting(("X1", 1e-6))) with
        {
            Correction = CorrectionMode.Active,
            Defects = new() { Bandwidth = 4e6 },
            StorageTicks = 300,
        };
        var rig = new VirtualRig(settings, _ => { });
        long before = 0;
        for (ulong shot = 0; shot < 20; shot++)
        {
            before = shot == 1 ? GC.GetAllocatedBytesForCurrentThread() : before;
            for (rig.Begin(shot); !rig.NextBlock().Last;)
            {
                rig.Handle(new Command { Kind = CommandKind.Correct, Shot = shot, Tick = 99, Pauli = Syndrome.X, Qubit = 1 });
            }

            rig.Handle(new Command { Kind = CommandKind.Decode, Shot = shot, Tick = 499, Frame = default(PauliString) });
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
