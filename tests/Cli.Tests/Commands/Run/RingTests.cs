using System.Text.Json;
using System.Text.RegularExpressions;

namespace SyndromeMonitor.Cli.Tests.Commands.Run;

public sealed class RingTests
{
    private const string NoStalls = "--set=link.stall_timeout=60s";
    private static readonly string[] NoPorts = Tool.Set("link.events=\"\"", "link.control=\"\"");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_example_rig_gets_its_verdicts_and_outlives_a_monitor_that_is_killed(bool asCpp)
    {
        using var folder = new TempFolder();
        string ring = Loopback.FreeRing();
        string program = CProgram.Build("examples/ring_rig.c", folder, asCpp);
        string[] run = ["run", .. Tool.Set($"link.ring={ring}", "input.gain=1000", "host.warm_up=0s"), NoStalls, .. NoPorts];
        using var rig = new ChildProcess(program, ring, "100000");
        using (var killed = Tool.Start(run))
        {
            rig.WaitFor("shot 5:");
            killed.Signal("KILL");
            killed.Finish();
        }

        using var monitor = Tool.Start(run);
        rig.WaitFor("lost");
        string Since() => rig.Output[rig.Output.IndexOf("lost", StringComparison.Ordinal)..];
        RunFixture.Until(() => Since().Contains("decode", StringComparison.Ordinal));
        monitor.Signal("TERM");

        Assert.Equal(0, monitor.Finish().ExitCode);
        Assert.StartsWith("shot 0: decode\nshot 1: terminate\nshot 2: decode\nshot 3: terminate\n", rig.Output);
        Assert.False(File.Exists(ring));
    }

    [Fact]
    public void Replay_plays_the_reference_shots_through_a_ring()
    {
        string ring = Loopback.FreeRing();
        string shots = QutipData.Path;
        string[] settings = QutipReplay.Settings;
        using var monitor = Tool.Start(["run", $"--set=link.ring={ring}", .. settings, NoStalls, .. NoPorts]);
        monitor.WaitFor("Ready");

        var played = Tool.Run(["replay", shots, "--to", ring, "--verdicts", "-", .. settings]);
        monitor.Signal("TERM");
        monitor.Finish();

        // The wire carries no readout means.
        string replayed = Tool.Run(["replay", shots, "--verdicts", "-", .. settings]).Output;
        Assert.Equal(Regex.Replace(replayed, ",\"readout_z13[^}]*", ""), played.Output);
        Assert.Empty(Directory.GetFiles("/dev/shm", Path.GetFileName(ring) + "*"));
    }

    [Fact]
    public void Demo_and_latency_use_rings_of_their_own_and_leave_none_behind()
    {
        string ring = Loopback.FreeRing();
        string[] settings = [$"--set=link.ring={ring}", "--set=input.sample_period=1us", "--set=measurement.tau_m=10us"];

        var demo = Tool.Run(["demo", "--shots=20", "--set=shot.storage=1ms", .. settings]);
        var latency = Tool.Run(["latency", "--duration=0.2s", "--blocks=none", "--json", .. settings, NoStalls]);

        Assert.Matches(@"shared memory(.|\n)*Shots\s+20\s", demo.Output);
        var json = JsonDocument.Parse(latency.Output).RootElement;
        var steady = json.GetProperty("steady");
        Assert.Equal(("ring", 0), (json.GetProperty("engine").GetString(), steady.GetProperty("missed").GetInt32()));
        var floor = steady.GetProperty("floor").GetProperty("link");
        Assert.Equal(steady.GetProperty("shots").GetInt32(), floor.GetProperty("count").GetInt32());
        Assert.Empty(Directory.GetFiles("/dev/shm", Path.GetFileName(ring) + "*"));
    }

    [Theory]
    [InlineData("link.ring=tcp://127.0.0.1:1", "the path of a file")]
    [InlineData("link.ring=/dev/shm/", "the path of a file")]
    [InlineData("link.pattern=sub", "leave one of the two out")]
    [InlineData("emulator.faults=browser", "only happen to sockets")]
    public void A_setting_that_does_not_fit_a_ring_is_refused(string setting, string hint)
    {
        var result = Tool.Run("emulate", $"--set=link.ring={Loopback.FreeRing()}", $"--set={setting}");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(hint, result.Error, StringComparison.Ordinal);
    }
}
