using Spectre.Console;
using Spectre.Console.Rendering;
using SyndromeMonitor.Cli.Status;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Commands.Run;

/// <summary>
/// The status, kept up to date at the foot of a terminal while the log scrolls above it. It is laid out here, because Spectre's
/// live display deadlocks against a log on another thread, and its table allocates 2 MB a drawing, which pauses the monitor.
/// </summary>
internal sealed class StatusPanel : IRenderHook
{
    private const int NameColumns = 18;
    private const string Title = "── syndrome-monitor: Ctrl-C stops it ";
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private volatile Contents? contents;
    private int height;

    public static void Draw(IAnsiConsole console, Func<MonitorStatus> status, WaitHandle[] until)
    {
        // The hook stays attached, since detaching it would race with the log. Without contents it changes nothing.
        var panel = new StatusPanel();
        console.Pipeline.Attach(panel);
        MonitorStatus? before = null;
        do
        {
            var now = status();
            panel.contents = new Contents([.. StatusTable.Rows(now, before)], now.Healthy);
            console.Write(Text.Empty);
            before = now;
        }
        while (WaitHandle.WaitAny(until, Period) == WaitHandle.WaitTimeout);

        panel.contents = null;
        console.Write(Text.Empty);
    }

    /// <summary>
    /// Runs under the console's lock, for every write: wipes the panel, lets the write through, and draws the panel anew.
    /// </summary>
    public IEnumerable<IRenderable> Process(RenderOptions options, IEnumerable<IRenderable> renderables)
    {
        var wipe = new ControlCode(height > 0 ? $"\r\e[{height}A\e[J" : "");
        var size = options.ConsoleSize;
        int width = Math.Max(size.Width - 1, Title.Length);
        string[] lines = contents is { } shown ? [.. shown.Lines(width).Take(size.Height - 1)] : [];
        height = lines.Length;
        return [wipe, .. renderables, new ControlCode(string.Concat(lines.Select(line => line + "\n")))];
    }

    private sealed record Contents(string[][] Rows, bool Healthy)
    {
        public IEnumerable<string> Lines(int width)
        {
            string rule = Title.PadRight(width, '─');
            yield return Healthy ? rule : $"\e[1m{rule}\e[0m";
            foreach (string[] row in Rows)
            {
                foreach (var (index, line) in row[1].Split('\n').SelectMany(text => Wrap(text, width - NameColumns)).Index())
                {
                    yield return (index == 0 ? row[0] : "").PadRight(NameColumns)
                        + (line.Any(char.IsControl) ? Show.Printable(line) : line);
                }
            }
        }

        private static IEnumerable<string> Wrap(string text, int width)
        {
            while (text.Length > width)
            {
                int cut = text.LastIndexOf(' ', width) is > 0 and var space ? space : width;
                yield return text[..cut];
                text = text[cut..].TrimStart();
            }

            yield return text;
        }
    }
}
