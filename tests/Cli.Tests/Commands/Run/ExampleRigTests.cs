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
        using var monitor = Tool.Start(
            "run", "--set", "shot.storage=180us", "--set", "detector.integration=35us", "--set", "link.stall_timeout=60s",
            "--set", $"link.samples=@{samples}", "--set", $"link.commands=@{commands}", "--set", "link.events=\"\"", "--set",
                "link.control=\"\"");
        monitor.WaitFor("Ready");

        var rig = ChildProcess.Run(
            python, Repository.PathOf("examples/rig.py"), Repository.PathOf("tests/data/qutip-shots.npy"),
            "--storage-ticks", "1800", "--samples", samples, "--commands", commands);

        Assert.True(rig.ExitCode == 0, rig.Error);
        string[] expected = File.ReadAllLines(Repository.PathOf("tests/data/qutip-shots.verdicts.jsonl"));
        Assert.Equal(
            expected.Select(line => JsonNode.Parse(line)), rig.Output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)),
                JsonNode.DeepEquals);
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The rest needs POSIX signals.");
        monitor.Signal("INT");
        var result = monitor.Finish();
        Assert.Equal(0, result.ExitCode);
        Assert.Matches($@"Shots\s+{expected.Length}\s", result.Output);
    }
}
