using System.Runtime.InteropServices;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>The first signal lets the command finish in order; a second SIGINT or SIGTERM ends the process at once.</summary>
internal sealed class StopSignals : IDisposable
{
    private const int Interrupt = 2;
    private const nint DefaultAction = 0;

    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource finished = new();
    private readonly PosixSignalRegistration[] registrations;

    /// <summary>Must come before any use of the console, when the runtime notes which signals are ignored.</summary>
    public StopSignals()
    {
        List<PosixSignal> signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        if (OperatingSystem.IsWindows())
        {
            // Ctrl-Break, which is what one program can send to another there.
            signals.Add(PosixSignal.SIGQUIT);
        }
        else
        {
            // A script starts its background jobs with SIGINT ignored, and `kill -INT` would then do nothing.
            _ = SetAction(Interrupt, DefaultAction);
        }

        registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Stop))];
    }

    public CancellationToken Token => stop.Token;

    /// <summary>Takes the end of this task as a signal too.</summary>
    public void StopAfter(Task? task) => task?.ContinueWith(_ => stop.CancelAsync(), TaskScheduler.Default);

    public void Dispose()
    {
        finished.TrySetResult();
        Array.ForEach(registrations, registration => registration.Dispose());
        stop.Dispose();
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetAction(int signal, nint action);

    private void Stop(PosixSignalContext context)
    {
        // A terminal that closes may send its hang-up twice.
        context.Cancel = !stop.IsCancellationRequested || context.Signal == PosixSignal.SIGHUP;
        _ = stop.CancelAsync();

        // When its console closes or Windows shuts down, a process is ended as soon as this returns, or after five seconds.
        if (OperatingSystem.IsWindows() && context.Signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
        {
            finished.Task.Wait();
        }
    }
}
