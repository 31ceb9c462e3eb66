using System.Net;
using System.Net.Sockets;

namespace SyndromeMonitor.Support;

/// <summary>Addresses on this computer for tests that run side by side.</summary>
public static class Loopback
{
    private static readonly HashSet<int> Given = [];

    /// <summary>A path for a ring, which its monitor removes again. The test is skipped where there are no rings.</summary>
    public static string FreeRing()
    {
        Xunit.Assert.SkipUnless(OperatingSystem.IsLinux(), "The ring needs Linux.");
        return $"/dev/shm/syndrome-test-{Guid.NewGuid():N}";
    }

    /// <summary>A port that is free now, and that this process has not been given before.</summary>
    public static int FreePort()
    {
        while (true)
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
            int port = ((IPEndPoint)socket.LocalEndPoint!).Port;
            lock (Given)
            {
                if (Given.Add(port))
                {
                    return port;
                }
            }
        }
    }
}
