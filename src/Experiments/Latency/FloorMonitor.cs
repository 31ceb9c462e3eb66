using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>
/// A monitor that does no work: it spins on a private link of the same kind, and answers each block that is marked last. What it
/// takes is the host's doing.
/// </summary>
internal sealed class FloorMonitor : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(10);
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("syndrome-monitor-");
    private readonly MonitorLink link;
    private readonly Thread thread;
    private readonly int columns;
    private volatile bool stopping;

    public FloorMonitor(LinkSettings monitor, int columns)
    {
        this.columns = columns;
        Link = monitor.Isolated(folder.FullName) with { Engine = LinkEngine.Direct };
        link = new MonitorLink(Link with { Wait = LinkWait.Spin });
        Link = link.Settings with { Wait = monitor.Wait };
        thread = new Thread(Answer) { Name = "floor", IsBackground = true };
        thread.Start();
    }

    /// <summary>For the rig.</summary>
    public LinkSettings Link { get; }

    public void Dispose()
    {
        stopping = true;
        thread.Join();
        link.Dispose();
        folder.Delete(recursive: true);
    }

    private void Answer()
    {
        var reader = new BlockReader();
        while (!stopping)
        {
            if (link.Receive(LongestWait, out var frame, out _) == Arrival.Frame
                && reader.Read(frame.Span, out _) is { Last: true } block)
            {
                ulong ticks = (ulong)(block.Data.Length / (columns * block.Type.Size()));
                link.Send(new Command
                {
                    Kind = CommandKind.Terminate,
                    Reason = TerminateReason.Syndrome,
                    Shot = block.Shot,
                    Tick = block.First + ticks - 1,
                    Sent = block.Sent,
                });
            }
        }
    }
}
