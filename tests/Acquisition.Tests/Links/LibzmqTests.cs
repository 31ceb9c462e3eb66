using SyndromeMonitor.Acquisition.Links;

namespace SyndromeMonitor.Acquisition.Tests.Links;

/// <summary>Both engines against a rig on real libzmq, with its own ZMTP heartbeats on.</summary>
[Collection(typeof(StartsProcesses))]
public class LibzmqTests
{
    public static MatrixTheoryData<string, string, bool> Roles => new(["netmq", "direct"], ["push", "publish"], [true, false]);

    [Theory]
    [MemberData(nameof(Roles))]
    public void Shots_get_their_verdicts(string engine, string scenario, bool binds)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On(engine) with
        {
            Samples = Endpoint.Loopback(Loopback.FreePort()) with { Binds = binds },
            Commands = Endpoint.Loopback(Loopback.FreePort()) with { Binds = binds },
            Pattern = scenario == "publish" ? LinkPattern.Sub : LinkPattern.Pull,
            Topic = "iq",
        });

        Assert.Equal(["decode 0", "decode 1"], Play(scenario, monitor));
        Assert.DoesNotContain(monitor.Events, linkEvent => linkEvent.IsFault);
    }

    [Theory]
    [InlineData("@")]
    [InlineData(">")]
    public void The_direct_engine_meets_libzmq_on_unix_sockets(string role)
    {
        using var folder = new TempFolder();
        using var monitor = new MonitorProbe(MonitorProbe.On("direct") with
        {
            Samples = Endpoint.Parse($"{role}ipc://{folder.PathOf("samples")}"),
            Commands = Endpoint.Parse($"{role}ipc://{folder.PathOf("commands")}"),
        });

        Assert.Equal(["decode 0", "decode 1"], Play("push", monitor));
    }

    [Theory]
    [InlineData("netmq")]
    [InlineData("direct")]
    public void Faults_end_their_shots_and_a_restart_is_served(string engine)
    {
        using var monitor = new MonitorProbe(engine);

        Assert.Equal(["terminate 10", "terminate 13", "decode 0", "decode 1"], Play("faults", monitor));
        Assert.True(monitor.Saw(LinkEventKind.Multipart, LinkSide.Samples));
        Assert.True(monitor.Saw(LinkEventKind.TooLarge, LinkSide.Samples));
    }

    [Theory]
    [InlineData("netmq")]
    [InlineData("direct")]
    public void A_peer_that_asks_for_CURVE_is_named_as_such(string engine)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = Start("curve", monitor);

        monitor.Until(() => monitor.Saw(LinkEventKind.WrongMechanism, LinkSide.Samples) || rig.Error.Length > 0);

        Assert.True(rig.Error.Length == 0, rig.Error);
    }

    private static ChildProcess Start(string scenario, MonitorProbe monitor) => new(
        OutsideTool.Python("zmq", "msgpack"), Repository.PathOf("tests/Acquisition.Tests/Links/libzmq_rig.py"),
        scenario, monitor.Link.Settings.Samples.Mirror.ToString(), monitor.Link.Settings.Commands.Mirror.ToString());

    private static string[] Play(string scenario, MonitorProbe monitor)
    {
        using var rig = Start(scenario, monitor);
        monitor.Until(() => rig.Output.Contains("done", StringComparison.Ordinal) || rig.Error.Length > 0);
        var result = rig.Finish();
        Assert.True(result.Error.Length == 0, result.Error);
        return result.Output.Split('\n')[..^2];
    }
}
