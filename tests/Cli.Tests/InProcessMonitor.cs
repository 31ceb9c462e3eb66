using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Startup;

namespace SyndromeMonitor.Cli.Tests;

internal static class InProcessMonitor
{
    /// <summary>Starts a monitor for a command to talk to: on free loopback ports or a ring, and with no warm-up.</summary>
    public static LiveMonitor Start(MonitorSettings settings, double stallTimeout = 60, bool ring = false) =>
        LiveMonitor.Start(new LiveOptions
        {
            Monitor = settings,
            Link = new LinkSettings
            {
                Samples = Endpoint.Loopback(0),
                Commands = Endpoint.Loopback(0),
                Ring = ring ? Loopback.FreeRing() : null,
                Events = null,
                Control = null,
                StallTimeout = stallTimeout,
            },
            Tuning = new HostTuning { WarmUp = 0 },
        });
}
