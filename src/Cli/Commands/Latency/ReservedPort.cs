using System.Net;
using System.Net.Sockets;

namespace SyndromeMonitor.Cli.Commands.Latency;

/// <summary>
/// A loopback TCP port that stays free until another process binds it. One that the system chose would not: once closed, it
/// may go to the next socket that asks for any port.
/// </summary>
internal sealed class ReservedPort : IDisposable
{
    // Below the ports that Linux, macOS and Windows hand out by default.
    private const int First = 20_000;
    private const int Count = 12_000;

    // The UDP port of the same number tells every other reservation, in any process, that this one is taken.
    private readonly Socket marker;

    private ReservedPort(Socket marker) => this.marker = marker;

    public int Number => ((IPEndPoint)marker.LocalEndPoint!).Port;

    public static ReservedPort Take() => TakeFrom(First + Random.Shared.Next(Count));

    /// <summary>The first free port from this one on, going round the range.</summary>
    public static ReservedPort TakeFrom(int start)
    {
        foreach (int port in Enumerable.Range(start - First, Count).Select(step => First + (step % Count)))
        {
            using var probe = TryBind(port, SocketType.Stream, ProtocolType.Tcp);
            if (probe is not null && TryBind(port, SocketType.Dgram, ProtocolType.Udp) is { } marker)
            {
                return new ReservedPort(marker);
            }
        }

        throw new IOException($"No port from {First} to {First + Count - 1} can be bound on 127.0.0.1.");
    }

    public void Dispose() => marker.Dispose();

    private static Socket? TryBind(int port, SocketType type, ProtocolType protocol)
    {
        var socket = new Socket(AddressFamily.InterNetwork, type, protocol);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }
}
