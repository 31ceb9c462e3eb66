using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Control;

namespace SyndromeMonitor.Pipeline.Tests.Control;

public sealed class ControlServerTests
{
    [Fact]
    public void An_operator_can_terminate_or_read_out_the_open_shot_and_no_other()
    {
        using var bench = new LiveBench();
        Assert.False(bench.Control.Send(OperatorRequest.Terminate).Ok);
        Assert.False(bench.Control.Send(OperatorRequest.Decode).Ok);

        bench.Open(2);
        Assert.Equal(2ul, bench.Control.Send(OperatorRequest.Terminate).Shot);
        Assert.Equal(TerminateReason.Operator, bench.NextVerdict().Reason);

        bench.Open(4);
        Assert.True(bench.Control.Send(OperatorRequest.Decode).Ok);
        Assert.Equal(new Command { Kind = CommandKind.Readout, Shot = 4, Tick = 199 }, bench.NextCommand());
        bench.Send(4, 1, QutipShots.Blocks);
        QutipShots.AssertIsReference(bench.NextVerdict());

        var status = bench.Control.Status();
        Assert.Equal((1, 1, 2200, true), (status.Decoded, status.Reasons["operator"], status.Ticks, status.Healthy));
    }

    [Fact]
    public void An_operator_is_not_promised_the_readout_of_a_stream_that_has_none()
    {
        using var bench = new LiveBench(options => options with { Link = options.Link with { Framing = LinkFraming.Raw } });
        bench.Send([.. new[] { 1f, -2f, 3f, -4f }.SelectMany(BitConverter.GetBytes)]);
        LiveBench.Until(() => bench.Monitor.Status.OpenShot == 0);

        var reply = bench.Control.Send(OperatorRequest.Decode);

        Assert.False(reply.Ok);
        Assert.Contains("shot.storage", reply.Message);
        Assert.True(bench.Control.Send(OperatorRequest.Terminate).Ok);
        Assert.Equal(CommandKind.Terminate, bench.NextCommand().Kind);
    }

    [Fact]
    public void The_control_socket_refuses_nonsense_and_goes_on()
    {
        using var bench = new LiveBench();
        bench.Open(0);
        using var client = new RequestSocket(">" + bench.Monitor.Link.Control!.Address);

        foreach (byte[] nonsense in (byte[][])[[], [.. "terminate"u8], [0x80], [0xC0], [.. Enumerable.Repeat((byte)0x91, 4000)]])
        {
            client.SendFrame(nonsense);
            Assert.True(client.TryReceiveFrameBytes(LiveBench.MaxWait, out byte[]? reply));
            Assert.False(ControlCodec.ReadReply(reply)!.Ok);
        }

        Assert.Equal(0ul, bench.Control.Status().OpenShot);
    }
}
