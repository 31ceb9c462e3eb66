using SyndromeMonitor.Cli.Shell;

if (SteadyRuntime.IsWantedFor(args) && SteadyRuntime.Restart(args) is { } exitCode)
{
    return exitCode;
}

using var signals = new StopSignals();
signals.StopAfter(SteadyRuntime.StarterEnded());
HeadStart.Begin(args);
return Application.Run(args, Terminal.OfProcess(), signals.Token);
