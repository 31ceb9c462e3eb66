using System.Runtime.ExceptionServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Pipeline.Control;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Pipeline.Startup;
using SyndromeMonitor.Pipeline.Status;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>A running monitor: the hot thread, and the threads for the log, events, control and files.</summary>
internal sealed class LiveMonitor : IDisposable
{
    private readonly Stack<Action> teardown = new();
    private readonly TaskCompletionSource<Exception> failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Reporter reporter;
    private MonitorStatus? final;

    private LiveMonitor(LiveOptions options, CancellationToken cancellation)
    {
        try
        {
            var log = new QueuedLog(options.Log, Fail);
            teardown.Push(log.Stop);
            var link = Own(new MonitorLink(options.Link));
            var events = options.Link.Events is null ? null : Own(new EventPublisher(options));
            var control = options.Link.Control is null ? null : Own(new ControlServer(options.Link, options.Monitor.Code));
            Link = link.Settings with { Events = events?.Endpoint, Control = control?.Endpoint };

            var handover = new Handover();
            var loop = new HotLoop(options.Monitor, link, handover);
            WarmUp.Run(options, log.Log, cancellation);

            // The reporter stops after the writers, so that it can tell of their last losses.
            var clock = new RunClock();
            Worker? reporting = null;
            teardown.Push(() => reporting?.Stop(() => reporter!.Handled));
            StartWriters(options, handover, clock);
            if (options.Tuning.WarmUp > 0)
            {
                // Start-up's garbage would otherwise bring the first pause forward into the run.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            }

            reporter = new Reporter(options, handover, clock, log, events);
            reporting = new Worker("reporter", reporter.Drain, reporter.Close, Fail);
            StartHotThread(loop, options.Tuning, log);
            control?.Start(handover.Control, () => Status, log.Log, Fail);
            teardown.Push(() => control?.Stop());
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The links, with the ports that were really bound.</summary>
    public LinkSettings Link { get; }

    /// <summary>For any thread. The counters are at most some 50 ms old.</summary>
    public MonitorStatus Status => final ?? reporter.Status(stopped: false);

    /// <summary>Completes if one of the monitor's threads dies. <see cref="Stop"/> then throws what killed it.</summary>
    public Task Failed => failure.Task;

    /// <summary>Returns once the monitor has warmed up and is listening. The token cuts the warm-up short.</summary>
    public static LiveMonitor Start(LiveOptions options, CancellationToken cancellation) => new(options, cancellation);

    public static LiveMonitor Start(LiveOptions options) => Start(options, CancellationToken.None);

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

    private void StartWriters(LiveOptions options, Handover handover, RunClock clock)
    {
        VerdictFile? Table(Func<Stream>? open, VerdictForm form, VerdictColumn[] columns) =>
            open is null ? null : Own(new VerdictFile(open(), form, columns, options.Monitor.Input.SamplePeriod, Fail));

        handover.Verdicts = new CommandTables(
            Table(options.OpenVerdicts, options.VerdictForm, VerdictColumns.Of(options.Monitor.Code)),
            Table(options.OpenCorrections, options.CorrectionForm, VerdictColumns.Corrections));
        if (options.Recording is { } recording)
        {
            handover.Recorder = Own(new Recorder(recording, clock, Fail));
        }
    }

    private void StartHotThread(HotLoop loop, HostTuning tuning, QueuedLog log)
    {
        var thread = new Thread(Run) { Name = "hot", IsBackground = true };
        thread.Start();
        teardown.Push(thread.Join);
        teardown.Push(loop.Stop);

        void Run()
        {
            try
            {
                tuning.ApplyToThisThread(log.Log);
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
