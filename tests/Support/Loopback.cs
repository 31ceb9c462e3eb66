using System.Collections.Concurrent;
using SyndromeMonitor.Cli.Commands.Latency;

namespace SyndromeMonitor.Support;

/// <summary>Addresses on this computer for tests that run side by side.</summary>
public static class Loopback
{
    private static readonly ConcurrentBag<ReservedPort> Reserved = [];

    /// <summary>A path for a ring, which its monitor removes again. The test is skipped where there are no rings.</summary>
    public static string FreeRing()
    {
        Xunit.Assert.SkipUnless(OperatingSystem.IsLinux(), "The ring needs Linux.");
        return $"/dev/shm/syndrome-test-{Guid.NewGuid():N}";
    }

    /// <summary>A port that no other test gets, in any process, until this process ends.</summary>
    public static int FreePort()
    {
        var port = ReservedPort.Take();
        Reserved.Add(port);
        return port.Number;
    }
}
