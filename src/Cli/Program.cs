using SyndromeMonitor.Cli.Shell;

using var signals = new StopSignals();
return Application.Run(args, Terminal.OfProcess(), signals.Token);
