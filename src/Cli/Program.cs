using SyndromeMonitor.Cli.Shell;

if (SteadyRuntime.IsLive(args))
{
    if (!SteadyRuntime.IsInForce && SteadyRuntime.Restart(args) is { } exitCode)
    {
        return exitCode;
    }

    SteadyRuntime.UseFineTimers();
}

using var signals = new StopSignals();
signals.StopAfter(SteadyRuntime.StarterEnded());
Precompiler.Begin(args);
return Application.Run(args, Terminal.OfProcess(), signals.Token);
