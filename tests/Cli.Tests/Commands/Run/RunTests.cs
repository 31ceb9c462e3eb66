using System.Text.Json;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Tests.Commands.Run;

public sealed class RunTests : IDisposable
{
    private readonly RunFixture monitor = new();

    private string Recording => monitor.Folder.PathOf("run.smr");

    private string Verdicts => monitor.Folder.PathOf("run.jsonl");

    public void Dispose() => monitor.Dispose();

    [Fact]
    public void A_run_obeys_ctl_ends_in_order_on_a_signal_and_replays_to_its_own_verdicts()
    {
        string log = monitor.Folder.PathOf("log.json");
        monitor.Start("", "--record", Recording, "--verdicts", Verdicts, "--log-file", log);
        Assert.Equal(CommandKind.Decode, monitor.Play(40).Kind);
        Assert.Equal(1, monitor.Control("terminate").ExitCode);
        monitor.Open(41);
        Assert.Equal(new ProcessResult(0, "Shot 41 is terminated.\n", ""), monitor.Control("terminate"));
        Assert.Equal(TerminateReason.Operator, monitor.NextCommand().Reason);
        monitor.Open(42);
        Assert.Contains("shot 42 is open", monitor.Control("status").Output);

        var result = monitor.Stop("TERM");

        Assert.Equal(TerminateReason.Shutdown, monitor.NextCommand().Reason);
        Assert.Equal(0, result.ExitCode);
        Assert.Contains("operator 1, shutdown 1", result.Output);
        Assert.Contains(
            File.ReadLines(log), line => JsonElement.Parse(line).GetProperty("@m").GetString()!.Contains("operator asked"));
        Assert.Equal(3, File.ReadAllLines(Verdicts).Length);
        Assert.Equal(File.ReadAllText(Verdicts), Tool.Run("replay", Recording, "--verdicts", "-").Output);

        // With X34 inverted, C12 heads for -1.
        string inverted = Tool.Run("replay", Recording, "--verdicts", "-", "--set", "input.gain=[1,-1,1,1]").Output;
        Assert.Equal(3, inverted.Split("\"syndrome\":\"Z\"").Length - 1);
    }

    [Fact]
    public void After_kill_9_the_recording_is_there_and_a_restarted_monitor_does_not_decode_the_broken_shot()
    {
        monitor.Start("", "--record", Recording, "--verdicts", Verdicts);
        monitor.Play(0);
        monitor.Open(1);
        RunFixture.Until(() => monitor.Control("status").Output.Contains("3 records") && new FileInfo(Verdicts).Length > 0);

        monitor.Stop("KILL");
        var replay = Tool.Run("replay", Recording, "--verdicts", "-");
        monitor.Start("", "--verdicts", Verdicts);
        monitor.Send(1, block: 1, last: true);

        var verdict = monitor.NextCommand();
        Assert.Equal((1ul, FaultCause.JoinedLate), (verdict.Shot, verdict.Cause));
        Assert.Equal(CommandKind.Decode, monitor.Play(2).Kind);
        Assert.Equal(0, monitor.Stop("TERM").ExitCode);
        Assert.Equal(["decode", "gap", "decode"], Outcomes(File.ReadAllText(Verdicts)));
        Assert.Equal(["decode", "truncated"], Outcomes(replay.Output));
        Assert.Contains("cut short", replay.Error);
    }

    [Theory]
    [InlineData("direct")]
    [InlineData("netmq")]
    public void A_monitor_that_was_suspended_does_not_blame_the_rig_for_a_stall(string engine)
    {
        monitor.Start("", $"--set=link.engine={engine}", "--set=link.stall_timeout=3s");
        monitor.Open(0);
        monitor.Process.Signal("STOP");
        Thread.Sleep(3500);
        monitor.Process.Signal("CONT");
        Thread.Sleep(200);
        monitor.Send(0, 1, last: true);

        Assert.Equal(CommandKind.Decode, monitor.NextCommand().Kind);
    }

    [Fact]
    public void A_full_disk_costs_records_but_no_verdict()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This needs /dev/full.");
        monitor.Start("", "--record", "/dev/full", "--verdicts", "-", "--json");

        Assert.All(Enumerable.Range(0, 5), shot => Assert.Equal(CommandKind.Decode, monitor.Play((ulong)shot).Kind));
        var result = monitor.Stop("TERM");

        Assert.Equal(Enumerable.Repeat("decode", 5), Outcomes(result.Output));
        Assert.Contains("No space left on device", result.Error);
        var summary = JsonElement.Parse(result.Error.TrimEnd().Split('\n')[^1]);
        Assert.Equal((5 * 2) + 1, summary.GetProperty("losses").GetProperty("records").GetInt32());
    }

    [Fact]
    public void A_disk_that_hangs_delays_no_verdict_and_does_not_keep_the_monitor_from_ending()
    {
        // The monitor itself holds the pipe open for reading, and never reads.
        monitor.Start($"mkfifo '{Recording}' && exec 7<>'{Recording}'", "--record", Recording, "--set=host.record_buffer_mib=1");

        for (ulong shot = 0; shot < 800; shot++)
        {
            Assert.Equal(CommandKind.Decode, monitor.Play(shot).Kind);
        }

        var result = monitor.Stop("TERM");
        Assert.Contains("the disk is too slow", result.Error);
        Assert.Matches(@"Lost\s+records \d+", result.Output);
    }

    [Fact]
    public void A_terminal_gets_a_panel_that_keeps_up_beside_the_log()
    {
        string python = OutsideTool.Python("pty");
        const string OnTerminal = "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";
        monitor.Start($"export TERM=xterm; set -- '{python}' -c '{OnTerminal}' \"$@\"; exec </dev/null");

        monitor.Play(0);
        monitor.Send(1, block: 1, last: true);

        monitor.Process.WaitFor("WRN joined-late");
        monitor.Process.WaitFor("1 (50%): gap 1");
    }

    [Fact]
    public void With_the_direct_engine_no_thread_allocates_for_a_shot()
    {
        string[] links = Tool.Set("link.engine=direct", "link.events=@tcp://127.0.0.1:*");
        monitor.Start("", ["--record", Recording, "--verdicts", Verdicts, .. links]);

        long before = AllocatedAfter(shots: 50);
        long after = AllocatedAfter(shots: 8000);

        // The smallest object has 24 bytes. The status request allocates a little, which is counted in steps of 8 kB.
        Assert.InRange(after - before, 0, (8000 * 24) - 1);

        long AllocatedAfter(int shots)
        {
            Assert.All(Enumerable.Range(0, shots), shot => Assert.Equal(CommandKind.Decode, monitor.Play((ulong)shot).Kind));
            RunFixture.Until(() => new FileInfo(Verdicts).Length > 0);
            monitor.Control("status");
            return JsonElement.Parse(monitor.Control("status", "--json").Output).GetProperty("runtime")
                .GetProperty("allocated_bytes").GetInt64();
        }
    }

    [Fact]
    public void An_existing_file_is_not_overwritten_unasked()
    {
        File.WriteAllText(Recording, "earlier data");

        var recording = Tool.Run(["run", "--record", Recording, .. monitor.Settings]);
        var verdicts = Tool.Run(["run", "--verdicts", Recording, .. monitor.Settings]);

        Assert.All([recording, verdicts],
            result => Assert.True(result.ExitCode == 2 && result.Error.Contains("--overwrite"), result.Error));
        Assert.Equal("earlier data", File.ReadAllText(Recording));
    }

    [Fact]
    public void A_port_in_use_leaves_no_file_behind()
    {
        using var taken = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        taken.Start();

        var result = Tool.Run(
            ["run", "--record", Recording, .. monitor.Settings, $"--set=link.control=@tcp://{taken.LocalEndpoint}"]);

        Assert.True(result.ExitCode == 2 && result.Error.Contains("link.control"), result.Error);
        Assert.False(File.Exists(Recording));
    }

    [Fact]
    public void Ctl_says_so_when_no_monitor_is_there_or_the_request_is_misspelt()
    {
        var absent = Tool.Run(["ctl", "status", "--timeout=100ms", .. monitor.Settings]);
        var misspelt = monitor.Control("termnate");

        Assert.True(absent.ExitCode == 1 && absent.Error.Contains("No monitor"), absent.Error);
        Assert.True(misspelt.ExitCode == 2 && misspelt.Error.Contains("terminate"), misspelt.Error);
    }

    private static IEnumerable<string?> Outcomes(string lines) =>
        lines.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))
            .Select(verdict => (verdict.TryGetProperty("reason", out var reason) ? reason : verdict.GetProperty("cmd"))
                .GetString());
}
