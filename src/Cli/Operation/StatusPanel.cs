using Spectre.Console;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Operation;

/// <summary>The status, kept up to date at the foot of a terminal while the log scrolls above it.</summary>
internal static class StatusPanel
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    public static void Show(IAnsiConsole console, Func<MonitorStatus> status, WaitHandle[] until) =>
        console.Live(Text.Empty).AutoClear(true).Overflow(VerticalOverflow.Ellipsis).Cropping(VerticalOverflowCropping.Bottom).Start(live =>
        {
            MonitorStatus? before = null;
            do
            {
                var now = status();
                live.UpdateTarget(new Panel(StatusTable.Of(now, before))
                    .Header(" syndrome-monitor: Ctrl-C stops it ").RoundedBorder().Expand()
                    .BorderColor(now.Healthy ? Color.Default : Color.Yellow));
                before = now;
            }
            while (WaitHandle.WaitAny(until, Period) == WaitHandle.WaitTimeout);
        });
}
