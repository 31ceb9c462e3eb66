using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Operation;

namespace SyndromeMonitor.Dashboard;

/// <summary>Follows a monitor's events and serves the page.</summary>
internal static class LivePage
{
    private static readonly TimeSpan ReceiveTimeout = TimeSpan.FromMilliseconds(100);

    /// <param name="monitor">The monitor's own settings.</param>
    /// <param name="port">0 takes any free one.</param>
    /// <param name="ready">Takes the page's address once it is served.</param>
    /// <param name="failed">Takes what went wrong in answering a request.</param>
    /// <param name="stop">Ends it.</param>
    public static void Serve(LinkSettings monitor, int port, Action<Uri> ready, Action<Exception> failed, CancellationToken stop)
    {
        using var events = new EventSubscriber(monitor);
        var view = new MonitorView(monitor.Events!.Mirror.Address, TimeProvider.System);
        using var server = new PageServer(view, port, failed);
        ready(server.Address);
        while (!stop.IsCancellationRequested)
        {
            view.Take(events.Receive(ReceiveTimeout), events.Missed);
        }
    }
}
