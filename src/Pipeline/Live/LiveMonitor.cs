using System.Runtime.ExceptionServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>A running monitor: the hot thread, and the threads that do whatever else there is to do.</summary>
internal sealed class LiveMonitor : IDisposable
{
    private readonly Stack<Action> teardown = new();
    private readonly TaskCompletionSource<Exception> failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Reporter reporter;
    private MonitorStatus? final;

    private LiveMonitor(LiveOptions options)
    {
        try
        {
            var log = new QueuedLog(options.Log, Fail);
            teardown.Push(log.Stop);
            var link = Own(new MonitorLink(options.Link));
            Link = link.Settings;

            var handover = new Handover();
            var loop = new HotLoop(options.Monitor, link, handover);
            var clock = new RunClock();
            reporter = new Reporter(options, handover, clock, log);
            var reporting = new Worker("reporter", reporter.Drain, reporter.Close, Fail);
            teardown.Push(() => reporting.Stop(() => reporter.Handled));
            StartHotThread(loop);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The links, with the ports that were really bound.</summary>
    public LinkSettings Link { get; }

    /// <summary>For any thread. The counters are at most some 20 ms old.</summary>
    public MonitorStatus Status => final ?? reporter.Status(stopped: false);

    /// <summary>Completes if one of the monitor's threads dies. <see cref="Stop"/> then throws what killed it.</summary>
    public Task Failed => failure.Task;

    /// <summary>Returns once the monitor is listening.</summary>
    public static LiveMonitor Start(LiveOptions options) => new(options);

    /// <summary>Terminates the open shot and flushes everything.</summary>
    public MonitorStatus Stop()
    {
        Dispose();
        if (failure.Task.IsCompleted)
        {
            ExceptionDispatchInfo.Throw(failure.Task.Result);
        }

        return final ??= reporter.Status(stopped: true);
    }

    public void Dispose()
    {
        while (teardown.TryPop(out var step))
        {
            step();
        }
    }

    private void StartHotThread(HotLoop loop)
    {
        var thread = new Thread(Run) { Name = "hot", IsBackground = true };
        thread.Start();
        teardown.Push(thread.Join);
        teardown.Push(loop.Stop);

        void Run()
        {
            try
            {
                loop.Run();
            }
            catch (Exception error)
            {
                Fail(error);
            }
        }
    }

    private T Own<T>(T resource)
        where T : IDisposable
    {
        teardown.Push(resource.Dispose);
        return resource;
    }

    private void Fail(Exception error) => failure.TrySetResult(error);
}
