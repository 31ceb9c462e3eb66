using System.Text.Json.Nodes;

namespace SyndromeMonitor.Cli.Tests.Commands.Run;

public sealed class ExampleRigTests
{
    [Fact]
    public void A_pyzmq_rig_gets_the_reference_verdicts_for_QuTiP_shots()
    {
        string python = OutsideTool.Python("zmq", "msgpack", "numpy");
        string samples = $"tcp://127.0.0.1:{Loopback.FreePort()}";
        string commands = $"tcp://127.0.0.1:{Loopback.FreePort()}";
        string[] links = Tool.Set(
            $"link.samples=@{samples}", $"link.commands=@{commands}", "link.events=\"\"", "link.control=\"\"",
            "link.stall_timeout=60s");
        using var monitor = Tool.Start(["run", .. QutipReplay.Settings, .. links]);
        monitor.WaitFor("Ready");

        var rig = ChildProcess.Run(
            python, Repository.PathOf("examples/rig.py"), QutipData.Path,
            "--storage-ticks", "1800", "--samples", samples, "--commands", commands);

        Assert.True(rig.ExitCode == 0, rig.Error);
        string[] expected = QutipData.ReadVerdicts();
        var verdicts = rig.Output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line));
        Assert.Equal(expected.Select(line => JsonNode.Parse(line)), verdicts, JsonNode.DeepEquals);
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The rest needs POSIX signals.");
        monitor.Signal("INT");
        var result = monitor.Finish();
        Assert.Equal(0, result.ExitCode);
        Assert.Matches($@"Shots\s+{expected.Length}\s", result.Output);
    }
}
