namespace SyndromeMonitor.Acquisition.Tests.Links;

/// <summary>A rig of two raw peers that has had its first heartbeat.</summary>
internal sealed class RawRig : IDisposable
{
    private readonly MonitorProbe monitor;

    public RawRig(MonitorProbe monitor, byte minorVersion = 0)
    {
        this.monitor = monitor;
        Samples = new RawPeer(monitor.SamplesPort, "PUSH", minorVersion);
        Commands = new RawPeer(monitor.CommandsPort, "PULL", minorVersion);
        monitor.Until(() =>
        {
            // As ZeroMQ does, it connects again if it is refused.
            if (Commands.WasDropped)
            {
                Commands.Dispose();
                Commands = new RawPeer(monitor.CommandsPort, "PULL", minorVersion);
            }

            return Commands.Heartbeats > 0;
        });
    }

    public RawPeer Samples { get; }

    public RawPeer Commands { get; private set; }

    /// <summary>Sends these shots, and checks that their verdicts and no others come back.</summary>
    public void Expect(params ulong[] shots)
    {
        int before = Commands.Verdicts.Length;
        Array.ForEach(shots, shot => Samples.SendShot(shot));
        monitor.Until(() => Commands.Verdicts.Skip(before).Contains(shots[^1]));
        Assert.Equal(shots, Commands.Verdicts[before..]);
    }

    public void Dispose()
    {
        Samples.Dispose();
        Commands.Dispose();
    }
}
