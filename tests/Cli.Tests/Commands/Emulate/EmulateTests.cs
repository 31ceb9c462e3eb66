using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Startup;

namespace SyndromeMonitor.Cli.Tests.Commands.Emulate;

public sealed class EmulateTests
{
    private const string Storage = "shot.storage=100us";
    private static readonly string[] Demo = ["demo", "--set", "emulator.await_verdict=false", "--set", "host.warm_up=0s"];

    internal static LinkSettings AnyPorts { get; } =
        new() { Samples = Endpoint.Loopback(0), Commands = Endpoint.Loopback(0), Events = null, Control = null };

    [Fact]
    public void The_demo_gives_every_shot_a_verdict_and_measures_the_response_time_that_theory_gives()
    {
        var demo = Tool.Run([.. Demo, "--shots", "400", "--set", "noise.depolarising=1000/s"]);
        var response = Regex.Match(demo.Output, @"X or Z\s+([\d.]+) µs.*theory ([\d.]+) µs");
        double Value(int group) => double.Parse(response.Groups[group].Value, CultureInfo.InvariantCulture);

        Assert.Equal((0, 400), (demo.ExitCode, Row(demo, "Decoded") + Row(demo, "Terminated")));
        Assert.Equal(Row(demo, "Terminated"), Row(demo, "Errors caught") + Row(demo, "False alarms"));
        Assert.InRange(Value(1) / Value(2), 0.8, 1.2);
    }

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
    public void No_verdict_goes_astray_while_the_link_is_disturbed(string fault, bool ring = false)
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
        Assert.InRange(clock.Elapsed.TotalSeconds, 1.2, double.MaxValue);
    }

    [Fact]
    public void A_rig_that_cannot_keep_real_time_says_so()
    {
        string[] tooFast = ["--set", "input.sample_period=0.1ns", "--set", "measurement.tau_m=1ns", "--set", "shot.storage=180ns"];
        var demo = Tool.Run([.. Demo, "--shots", "2000", "--set", "emulator.engine=full", .. tooFast]);
        Assert.Contains("cannot keep real time", demo.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_holds_the_storage_phase_for_NumPy_and_a_seed_fixes_it()
    {
        using var folder = new TempFolder();
        string[] paths = [folder.PathOf("a.npy"), folder.PathOf("b.npy")];
        string[] emulate = ["emulate", "--shots", "30", "--seed", "4", "--set", Storage, "--set", "emulator.faults=nan:Z13@7us"];
        Assert.All(paths, path => Assert.Equal(0, Tool.Run([.. emulate, "--out", path]).ExitCode));
        const string Script = "import sys, numpy as n; a = n.load(sys.argv[1]); "
            + "print(a.shape, a.dtype, round(n.nanvar(a)), n.isnan(a[:, 70, 2]).sum())";

        Assert.Equal(
            "(30, 1000, 4) float32 11 30", ChildProcess.Run(OutsideTool.Python("numpy"), "-c", Script, paths[0]).Output.Trim());
        Assert.Equal(File.ReadAllBytes(paths[0]), File.ReadAllBytes(paths[1]));
    }

    [Fact]
    public void A_raw_file_replays_with_the_configuration_that_made_it()
    {
        using var folder = new TempFolder();
        string[] wiring = ["--set", Storage, "--set", "input.gain=[900,-1000,1100,1200]", "--set", "input.offset=32768"];
        Tool.Run(["emulate", "--shots", "6", "--raw", "--out", folder.PathOf("a.npy"), .. wiring]);
        var replay = Tool.Run(["replay", folder.PathOf("a.npy"), "--verdicts", "-", .. wiring]);
        Assert.Equal(6, Regex.Count(replay.Output, "\"decode\".*\"gauge\""));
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

    [Theory]
    [InlineData("emulator.faults=deed", "dead")]
    [InlineData("emulator.faults=dead:X13", "X12")]
    [InlineData("emulator.faults=lost:X12", "no one channel")]
    [InlineData("emulator.faults=nan@40", "unit")]
    [InlineData("emulator.first_shot=-1", "from 0")]
    [InlineData("noise.x_rate=1e9/s", "one error a tick")]
    public void A_bad_setting_is_refused_with_what_would_do(string setting, string hint)
    {
        using var folder = new TempFolder();
        var result = Tool.Run("emulate", "--set", setting, "--out", folder.PathOf("a.npy"));
        Assert.Equal((2, false), (result.ExitCode, File.Exists(folder.PathOf("a.npy"))));
        Assert.Contains(hint, result.Error, StringComparison.Ordinal);
    }

    private static LiveMonitor Listen(double stallTimeout, double? falseAlarmRate = null, bool ring = false) =>
        LiveMonitor.Start(new LiveOptions
        {
            Monitor = new() { Detector = new() { FalseAlarmRate = falseAlarmRate }, Shot = new() { Storage = 100e-6 } },
            Link = AnyPorts with { StallTimeout = stallTimeout, Ring = ring ? Loopback.FreeRing() : null },
            Tuning = new HostTuning { WarmUp = 0 },
        });

    private static ProcessResult Emulate(LiveMonitor monitor, string shots, params string[] settings)
    {
        var link = monitor.Link;
        string[] links = link.Ring is null ? [$"link.samples={link.Samples}", $"link.commands={link.Commands}"] : [$"link.ring={link.Ring}"];
        string[] all = [Storage, .. links, .. settings];
        return Tool.Run(["emulate", "--shots", shots, .. all.SelectMany(setting => new[] { "--set", setting })]);
    }

    private static int Row(ProcessResult result, string name)
    {
        var match = Regex.Match(result.Output, $@"^\s*{name}\s+([\d,]+)", RegexOptions.Multiline);
        Assert.True(match.Success, $"No row {name}:\n{result.Output}{result.Error}");
        return int.Parse(match.Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
    }
}
