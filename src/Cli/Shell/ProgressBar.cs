using Spectre.Console;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>A bar for long work, drawn by its own thread. Any thread may report to it, for the cost of a store.</summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);
    private readonly ManualResetEventSlim finished = new();
    private readonly Thread? thread;
    private readonly double total;
    private double done;

    /// <summary>Without a console it shows nothing.</summary>
    public ProgressBar(IAnsiConsole? console, string title, double total)
    {
        Title = title;
        this.total = total;
        if (console is not null)
        {
            thread = new Thread(() => Draw(console)) { IsBackground = true, Name = "progress" };
            thread.Start();
        }
    }

    public string Title { get; set; }

    /// <summary>Says how much of the total is done.</summary>
    public void Report(double value) => Volatile.Write(ref done, value);

    public void Dispose()
    {
        finished.Set();
        thread?.Join();
        finished.Dispose();
    }

    private void Draw(IAnsiConsole console)
    {
        if (finished.Wait(Delay))
        {
            return;
        }

        ProgressColumn[] measures = total > 0 ? [new PercentageColumn(), new RemainingTimeColumn()] : [new ElapsedTimeColumn()];
        console.Progress().AutoClear(true).AutoRefresh(false)
            .Columns([new TaskDescriptionColumn(), new ProgressBarColumn(), .. measures])
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(Title), maxValue: total > 0 ? total : double.MaxValue)
                    .IsIndeterminate(total <= 0);
                do
                {
                    task.Description = Markup.Escape(Title);
                    task.Value = Volatile.Read(ref done);
                    context.Refresh();
                }
                while (!finished.Wait(Refresh));
            });
    }
}
