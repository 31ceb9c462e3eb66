using System.Diagnostics;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using static SyndromeMonitor.Cli.Tests.Commands.SummaryTable;

namespace SyndromeMonitor.Cli.Tests.Commands.Emulate;

public sealed class EmulateTests
{
    private const string Storage = "shot.storage=100us";

    [Theory]
    [InlineData("fixed")]
    [InlineData("commanded")]
    public void Clean_shots_are_decoded_intact(string sequence)
    {
        // Commanded storage lasts until the command arrives, which on a busy machine is long enough for a false alarm at 20/s.
        using var monitor = Listen(stallTimeout: 60, falseAlarmRate: 1e-6);
        var rig = Emulate(monitor, "5", $"emulator.sequence={sequence}", "emulator.await_verdict=true",
            "emulator.first_shot=18446744073709551614");
        Assert.Equal((0, 5, 5L), (rig.ExitCode, Row(rig, "Decoded intact"), monitor.Stop().Decoded));
    }

    [Theory]
    [InlineData("silence")]
    [InlineData("restart")]
    [InlineData("half-open")]
    [InlineData("silence", true)]
    [InlineData("restart", true)]
    public void A_shot_that_a_link_fault_breaks_is_terminated(string fault, bool ring = false)
    {
        using var monitor = Listen(stallTimeout: 0.2, ring: ring);
        var rig = Emulate(monitor, "2", $"emulator.faults={fault}@50us", "link.peer_timeout=0.2s");
        var status = monitor.Stop();
        Assert.Equal((0, 2, 0L), (rig.ExitCode, Row(rig, "Shots given a fault"), status.Decoded));
        Assert.InRange(status.Terminated, 1, 2);
    }

    [Theory]
    [InlineData("deaf")]
    [InlineData("second-receiver")]
    [InlineData("second-rig")]
    [InlineData("browser")]
    [InlineData("deaf", true)]
    [InlineData("second-rig", true)]
    public void No_verdict_is_lost_while_the_link_is_disturbed(string fault, bool ring = false)
    {
        using var monitor = Listen(stallTimeout: 60, ring: ring);
        var rig = Emulate(monitor, "50", $"emulator.faults={fault}", "link.stall_timeout=0.2s");
        Assert.Equal((0, 50), (rig.ExitCode, Row(rig, "Decoded") + Row(rig, "Terminated")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_shot_with_a_fault_of_its_frames_or_signals_is_decoded(bool ring)
    {
        using var monitor = Listen(stallTimeout: 60, ring: ring);
        string faults = "emulator.faults=[\"cut-frame\", \"foreign-frame\", \"nan\", \"lost\", \"repeated-ticks\"]";
        var rig = Emulate(monitor, "300", faults, "emulator.pace=flat-out");

        Assert.Equal(0, Row(rig, "Damaged yet decoded"));
        Assert.InRange(Row(rig, "Shots given a fault"), 250, 300);
    }

    [Fact]
    public void Shots_start_no_closer_together_than_the_shot_period()
    {
        using var monitor = Listen(stallTimeout: 60);
        var clock = Stopwatch.StartNew();
        Assert.Equal(3, Row(Emulate(monitor, "3", "emulator.shot_period=0.6s"), "Decoded"));
        Assert.True(clock.Elapsed.TotalSeconds >= 2 * 0.6, $"It took only {clock.Elapsed}.");
    }

    [Fact]
    public void The_full_engine_streams_too_and_its_relaxation_is_caught()
    {
        using var monitor = Listen(stallTimeout: 60);
        var rig = Emulate(monitor, "100", "noise.t1=400us");

        // Each qubit is excited half of the time, so 1 - exp(-4 · 120 / 800) = 45% of the shots have a jump.
        Assert.InRange(Row(rig, "Decoded intact"), 55 - 15, 55 + 15);
        Assert.InRange(Row(rig, "Errors caught"), 30, 60);
        Assert.InRange(Row(rig, "False alarms"), 0, 8);
    }

    private static LiveMonitor Listen(double stallTimeout, double? falseAlarmRate = null, bool ring = false)
    {
        var settings = new MonitorSettings
        {
            Detector = new() { FalseAlarmRate = falseAlarmRate },
            Shot = new() { Storage = 100e-6 },
        };
        return InProcessMonitor.Start(settings, stallTimeout, ring);
    }

    private static ProcessResult Emulate(LiveMonitor monitor, string shots, params string[] settings)
    {
        var link = monitor.Link;
        string[] links = link.Ring is null
            ? [$"link.samples={link.Samples}", $"link.commands={link.Commands}"]
            : [$"link.ring={link.Ring}"];
        return Tool.Run(["emulate", "--shots", shots, .. Tool.Set([Storage, .. links, .. settings])]);
    }
}
