using Spectre.Console;
using Spectre.Console.Rendering;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Operation;

/// <summary>
/// The status, kept up to date at the foot of a terminal while the log scrolls above it. Spectre's own live display takes its
/// two locks in the opposite order to a write from another thread, and deadlocks against the log.
/// </summary>
internal sealed class StatusPanel : IRenderHook
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private volatile IRenderable? panel;
    private int height;

    public static void Show(IAnsiConsole console, Func<MonitorStatus> status, WaitHandle[] until)
    {
        // The hook stays attached, since detaching it would race with the log. Without a panel it changes nothing.
        var hook = new StatusPanel();
        console.Pipeline.Attach(hook);
        MonitorStatus? before = null;
        do
        {
            var now = status();
            hook.panel = new Panel(StatusTable.Of(now, before))
                .Header(" syndrome-monitor: Ctrl-C stops it ").RoundedBorder().Expand().BorderColor(now.Healthy ? Color.Default : Color.Yellow);
            console.Write(Text.Empty);
            before = now;
        }
        while (WaitHandle.WaitAny(until, Period) == WaitHandle.WaitTimeout);

        hook.panel = null;
        console.Write(Text.Empty);
    }

    /// <summary>Runs under the console's lock, for every write: wipes the panel, lets the write through, and draws the panel anew.</summary>
    public IEnumerable<IRenderable> Process(RenderOptions options, IEnumerable<IRenderable> renderables)
    {
        var wipe = new ControlCode(height > 0 ? $"\r\e[{height}A\e[J" : "");
        var size = options.ConsoleSize;
        List<SegmentLine> lines = panel is { } shown ? [.. Segment.SplitLines(shown.Render(options, size.Width)).Take(size.Height - 1)] : [];
        height = lines.Count;
        return [wipe, .. renderables, new Lines(lines)];
    }

    private sealed class Lines(List<SegmentLine> lines) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) => lines.SelectMany(line => line.Append(Segment.LineBreak));
    }
}
