using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator.Tests;

public sealed class VirtualRigTests
{
    private static readonly RigSettings Short =
        Bench.UsualRig() with { StorageTicks = 250, ReadoutTicks = 120, BlockTicks = 100 };

    private readonly List<ShotResult> results = [];

    [Fact]
    public void A_fixed_sequence_cuts_blocks_at_the_end_of_each_phase()
    {
        var rig = Begun(Short);
        Assert.Equal(["0+100 Storage", "100+100 Storage", "200+50 Storage", "250+100 Readout", "350+20 Readout last"], Rest(rig));
    }

    [Fact]
    public void A_commanded_sequence_stores_until_the_readout_command()
    {
        var rig = Begun(Short with { Sequence = PulseSequence.Commanded });
        for (int block = 0; block < 9; block++)
        {
            Assert.Equal(ShotPhase.Storage, rig.NextBlock().Phase);
        }

        rig.Handle(new Command { Kind = CommandKind.Readout });
        Assert.Equal(["900+100 Readout", "1000+20 Readout last"], Rest(rig));
    }

    [Fact]
    public void Commands_for_an_earlier_shot_leave_the_open_one_alone()
    {
        var rig = Begun(Short);
        Rest(rig);
        rig.Begin(1);
        rig.Handle(new Command { Kind = CommandKind.Readout, Shot = 0 });
        rig.Handle(new Command { Kind = CommandKind.Terminate, Shot = 0, Reason = TerminateReason.Operator });

        Assert.Equal(5, Rest(rig).Count);
        Assert.Equal((0UL, Judgement.Discarded), (Assert.Single(results).Shot, results[0].Judgement));
    }

    [Fact]
    public void A_terminate_ends_the_shot_and_a_second_verdict_is_counted_as_stray()
    {
        var rig = Begun(Short);
        rig.NextBlock();
        rig.Handle(new Command { Kind = CommandKind.Terminate, Reason = TerminateReason.Gap });
        rig.Handle(new Command { Kind = CommandKind.Decode });

        Assert.False(rig.IsMeasuring);
        Assert.Equal(Judgement.Discarded, Assert.Single(results).Judgement);
        Assert.Equal(1, rig.StrayVerdicts);
    }

    [Theory]
    [InlineData(149, false)]
    [InlineData(150, true)]
    public void An_alarm_before_the_error_is_false_however_late_it_arrives(ulong tick, bool caught)
    {
        var rig = Begun(Short with { Model = Short.Model with { Noise = Bench.Injecting(("X1", 15e-6)) } });
        Rest(rig);
        rig.Handle(
            new Command { Kind = CommandKind.Terminate, Tick = tick, Reason = TerminateReason.Syndrome, Syndrome = Syndrome.X });
        Assert.Equal(caught ? Judgement.Caught : Judgement.FalseAlarm, Assert.Single(results).Judgement);
    }

    [Fact]
    public void Shots_without_a_verdict_are_each_reported_once_and_memory_is_bounded()
    {
        var rig = new VirtualRig(Short, results.Add);
        for (ulong shot = 0; shot < 20_000; shot++)
        {
            rig.Begin(shot);
        }

        Assert.Equal(1 << 14, rig.Waiting);
        rig.ReportUnanswered();
        Assert.Equal(Enumerable.Range(0, 20_000), results.Select(result => (int)result.Shot).Order());
        Assert.All(results, result => Assert.Equal(Judgement.Unanswered, result.Judgement));
    }

    [Fact]
    public void A_seed_fixes_a_shot_whatever_the_block_size_and_the_shots_before()
    {
        static byte[] Record(RigSettings settings, bool afterAnother)
        {
            var rig = new VirtualRig(settings, _ => { });
            if (afterAnother)
            {
                rig.Begin(6);
                rig.NextBlock();
            }

            var bytes = new List<byte>();
            for (rig.Begin(7); rig.IsMeasuring;)
            {
                bytes.AddRange(rig.NextBlock().Data);
            }

            return [.. bytes];
        }

        var noisy = Bench.UsualRig(NoiseModel.Depolarising(5000));
        Assert.Equal(Record(noisy, afterAnother: false), Record(noisy with { BlockTicks = 37 }, afterAnother: true));
        Assert.NotEqual(Record(noisy, afterAnother: false), Record(noisy with { Seed = 12 }, afterAnother: false));
    }

    [Fact]
    public void Verdicts_and_their_judgements_do_not_depend_on_how_late_commands_arrive()
    {
        static IEnumerable<object> Run(int delayBlocks) =>
            new Bench(Bench.UsualRig(NoiseModel.Depolarising(1500)), Bench.UsualMonitor, delayBlocks).Run(300)
                .Select(result => (object)(result.Shot, result.Verdict, result.Judgement));

        Assert.Equal(Run(0), Run(3));
        Assert.Equal(Run(0), Run(500));
    }

    [Theory]
    [InlineData("X1", "X2", "Intact")]
    [InlineData("X1", "X3", "LogicalError")]
    [InlineData("Z1", "Z3", "Intact")]
    [InlineData("Z1", "Z4", "LogicalError")]
    public void Two_errors_that_cancel_are_judged_as_the_paper_classes_them(string first, string second, string expected)
    {
        var shots = new Bench(Bench.UsualRig(Bench.Injecting((first, 50e-6), (second, 51e-6))), Bench.UsualMonitor).Run(20);
        Assert.InRange(shots.Count(result => $"{result.Judgement}" == expected), 18, 20);
    }

    [Fact]
    public void A_Z_error_too_late_for_an_alarm_shows_in_the_other_qubits()
    {
        var shots = new Bench(Bench.UsualRig(Bench.Injecting(("Z2", 179e-6))), Bench.UsualMonitor).Run(20);
        Assert.InRange(shots.Count(result => result.Judgement == Judgement.Flagged), 18, 20);
    }

    [Fact]
    public void Decoding_with_the_wrong_gauge_is_not_taken_for_intact()
    {
        var right = new Bench(Bench.UsualRig(), Bench.UsualMonitor).Run(1).Single();
        var rig = Begun(Bench.UsualRig());
        Rest(rig);
        var verdict = right.Verdict!.Value;
        rig.Handle(verdict with { Gauge = verdict.Gauge == Gauge.PlusPlus ? Gauge.MinusMinus : Gauge.PlusPlus });
        Assert.Equal((Judgement.Intact, Judgement.Flagged), (right.Judgement, Assert.Single(results).Judgement));
    }

    private static List<string> Rest(VirtualRig rig)
    {
        var blocks = new List<string>();
        while (rig.IsMeasuring)
        {
            var block = rig.NextBlock();
            blocks.Add($"{block.First}+{block.Data.Length / 4 / block.Type.Size()} {block.Phase}{(block.Last ? " last" : "")}");
        }

        return blocks;
    }

    private VirtualRig Begun(RigSettings settings)
    {
        var rig = new VirtualRig(settings, results.Add);
        rig.Begin(0);
        return rig;
    }
}
