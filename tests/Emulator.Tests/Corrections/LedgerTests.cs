using System.Globalization;
using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator.Tests;

/// <summary>The rig under commands that are written by hand. An error or a command is such as "X2@100", with its tick.</summary>
public sealed class LedgerTests
{
    private const string Three = "bit-flip-3";
    private const string Nine = "bacon-shor-9";
    private readonly List<ShotResult> results = [];

    [Theory]
    [InlineData(Three, "", "", "", "Intact", 0, 0)]
    [InlineData(Three, "Z2@100", "", "", "Intact", 0, 0)]
    [InlineData(Three, "X2@100", "X2@139", "X2", "Corrected", 0, 40)]
    [InlineData(Three, "X2@100", "", "", "Flagged", 0, 0)]
    [InlineData(Three, "", "X1@50 X1@70", "", "Intact", 1, 0)]
    [InlineData(Three, "X2@100", "X1@120 X1@150 X2@150", "X2", "Corrected", 1, 51)]
    [InlineData(Three, "X1@100 X2@101", "X3@140", "X3", "LogicalError", 1, 0)]
    [InlineData(Three, "X1@100 X2@101 X1@500", "X3@140 X1@529", "X1 X3", "LogicalError", 1, 30)]
    [InlineData(Three, "X2@100", "X2@139", "", "WrongFrame", 0, 40)]
    [InlineData(Nine, "Y5@100", "X4@299 Z2@399", "Z2 X4", "Corrected", 0, 500)]
    [InlineData(Nine, "X3@100 Z7@200", "Y1@399", "Y1", "Corrected", 0, 500)]
    [InlineData(Nine, "X1@100 X2@110", "", "", "Corrected", 0, 0)]
    [InlineData(Nine, "Z4@100 Z8@110", "Z3@400", "Z3", "LogicalError", 1, 0)]
    public void A_shot_is_judged_by_the_ticks_of_its_commands_even_if_they_come_after_its_end(
        string code, string errors, string corrections, string frame, string judgement, int falseOnes, int delays)
    {
        var noise = Bench.Injecting([.. Timed(errors).Select(error => (error.Name, error.Tick * 100e-9))]);
        var rig = new VirtualRig(Bench.RigOf(code, noise), results.Add);
        for (rig.Begin(0); rig.IsMeasuring;)
        {
            rig.NextBlock();
        }

        rig.Begin(1);
        Array.ForEach(Timed(corrections), each => rig.Handle(Correct(each.Name, each.Tick)));
        rig.Handle(Decode(1799, frame));
        var score = Assert.Single(results).Corrections!.Value;
        Assert.Equal(judgement, $"{results[0].Judgement}");
        Assert.Equal((Timed(corrections).Length, falseOnes, delays), (score.Commands, score.False, score.DelayTicks.Sum));
    }

    [Theory]
    [InlineData(300, 551)]
    [InlineData(0, 256)]
    public void A_pulse_comes_after_its_delay_or_when_its_command_does_and_is_reported_in_its_block(int delay, int tick)
    {
        var settings = Bench.RigOf(Three) with { Correction = CorrectionMode.Active, PulseDelayTicks = delay };
        var active = new VirtualRig(settings, results.Add);
        var counting = new VirtualRig(settings with { Correction = CorrectionMode.Count }, _ => { });
        List<Pulse> reported = [];
        active.Begin(0);
        counting.Begin(0);
        while (active.IsMeasuring)
        {
            var block = active.NextBlock();
            var samples = MemoryMarshal.Cast<byte, float>(block.Data).ToArray();
            var unpulsed = MemoryMarshal.Cast<byte, float>(counting.NextBlock().Data).ToArray();
            int first = (int)block.First;
            Assert.Equal(unpulsed.Select((raw, at) => at % 2 == 1 && first + (at / 2) >= tick ? -raw : raw), samples);
            Assert.Equal(tick >= first && tick < first + 256, !block.Applied.IsEmpty);
            reported.AddRange(block.Applied);
            if (first == 0)
            {
                active.Handle(Correct("X3", 250));
                counting.Handle(Correct("X3", 250));
            }
        }

        active.Handle(Decode(1799, ""));
        Assert.Equal([new Pulse(Syndrome.X, 3, (ulong)tick)], reported);
        Assert.Equal((Judgement.Flagged, 1L), (results[0].Judgement, results[0].Corrections!.Value.Pulses));
    }

    [Fact]
    public void A_pulse_after_the_tick_of_the_decode_is_still_in_its_frame_and_is_not_applied_twice()
    {
        var settings = Bench.RigOf(Three, Bench.Injecting(("X1", 1e-6))) with { Correction = CorrectionMode.Active };
        var rig = new VirtualRig(settings, results.Add);
        rig.Begin(0);
        rig.NextBlock();
        rig.Handle(Correct("X1", 50));
        Assert.Equal(1, rig.NextBlock().Applied.Length);
        rig.Handle(Decode(200, "X1"));
        rig.Handle(Correct("X1", 250));
        Assert.Equal((Judgement.Corrected, 1), (results[0].Judgement, rig.StrayVerdicts));
    }

    private static (string Name, int Tick)[] Timed(string list) =>
        [.. Words(list).Select(word => (word[..2], int.Parse(word[3..], CultureInfo.InvariantCulture)))];

    private static string[] Words(string list) => list.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static Command Correct(string name, int tick) => new()
    {
        Kind = CommandKind.Correct,
        Tick = (ulong)tick,
        Pauli = Bench.ErrorNamed(name).Kind,
        Qubit = Bench.ErrorNamed(name).Qubit,
    };

    private static Command Decode(int tick, string frame) => new()
    {
        Kind = CommandKind.Decode,
        Tick = (ulong)tick,
        Frame = Words(frame).Aggregate(default(PauliString), (product, name) => product * Bench.ErrorNamed(name).Operator),
    };
}
