using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Links;

public sealed class LostCorrectionTests
{
    [Fact]
    public void A_shot_whose_corrections_overflow_the_ring_is_terminated_and_the_next_is_decoded()
    {
        using var monitor = new MonitorProbe("ring");
        using var rig = new RigLink(monitor.Link.Settings);
        Assert.True(rig.TrySend(MonitorProbe.Block(5, last: false), TimeSpan.FromSeconds(60)));
        monitor.Until(() => monitor.Frames.Count == 1);

        int sent = 0;
        for (; sent < 100_000 && monitor.Link.Counters.UndeliveredCommands == 0; sent++)
        {
            monitor.Link.Send(Correct(5));
        }

        Array.ForEach([Decode(5), Correct(6), Decode(6)], command => monitor.Link.Send(command));
        List<Command> received = [];
        monitor.Until(() =>
        {
            while (rig.TryReceive(TimeSpan.Zero, out var command))
            {
                received.Add(command);
            }

            return received.Contains(Decode(6));
        });

        Assert.Equal([Terminate(5), Decode(6)], received.Where(command => command.IsVerdict));
        Assert.Equal(sent + 1 - received.Count(Correct(5).Equals), monitor.Link.Counters.UndeliveredCommands);
        Assert.Contains("shot 5", monitor.Until(LinkEventKind.CorrectionLost, LinkSide.Ring).Describe());
    }

    [Theory]
    [InlineData("direct", true)]
    [InlineData("netmq", true)]
    [InlineData("direct", false)]
    public void A_rig_that_reopens_its_command_socket_gets_no_decode_after_a_correction(string engine, bool corrected)
    {
        using var monitor = new MonitorProbe(engine);
        using var rig = new RawRig(monitor);
        rig.Samples.SendShot(5, last: false);
        monitor.Until(() => monitor.Frames.Count == 1);
        monitor.Link.Send(corrected ? Correct(5) : new Command { Kind = CommandKind.Readout, Shot = 5 });
        rig.Commands.Leave();
        monitor.Until(LinkEventKind.Left, LinkSide.Commands);
        using var commands = new RawPeer(monitor.CommandsPort, "PULL");

        monitor.Until(() => commands.Heartbeats > 0);
        rig.Samples.SendShot(5);
        monitor.Until(() => commands.Verdicts.Length > 0);

        var verdict = commands.Read().Single(command => command.IsVerdict);
        Assert.Equal(corrected ? Terminate(5) : Decode(5), verdict);
    }

    private static Command Correct(ulong shot) =>
        new() { Kind = CommandKind.Correct, Shot = shot, Pauli = Syndrome.X, Qubit = 2 };

    private static Command Decode(ulong shot) => new() { Kind = CommandKind.Decode, Shot = shot };

    private static Command Terminate(ulong shot) =>
        new() { Kind = CommandKind.Terminate, Shot = shot, Reason = TerminateReason.BadData, Cause = FaultCause.LinkFault };
}
