using System.Net;
using System.Net.Sockets;
using SyndromeMonitor.Cli.Commands.Latency;

namespace SyndromeMonitor.Cli.Tests.Commands.Latency;

public sealed class ReservedPortTests
{
    [Fact]
    public void A_reserved_port_is_given_to_nobody_else_and_can_be_listened_on()
    {
        using var first = ReservedPort.Take();
        using var second = ReservedPort.TakeFrom(first.Number);
        using var listener = new TcpListener(IPAddress.Loopback, first.Number);

        listener.Start();

        Assert.NotEqual(first.Number, second.Number);

        // Where net.ipv4.ip_local_port_range begins by default. Windows and macOS begin at 49,152.
        Assert.InRange(first.Number, 1024, 32_768 - 1);
    }

    [Fact]
    public void A_port_that_a_program_listens_on_is_passed_over()
    {
        int taken;
        TcpListener listener;
        using (var port = ReservedPort.Take())
        {
            taken = port.Number;
            listener = new TcpListener(IPAddress.Loopback, taken);
            listener.Start();
        }

        using (listener)
        {
            using var next = ReservedPort.TakeFrom(taken);
            Assert.NotEqual(taken, next.Number);
        }
    }
}
