using System.CommandLine;
using Spectre.Console;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Operation;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Pipeline.Live;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class RunCommand() : CliCommand("run", "Watch a rig's signals and send it verdicts, until Ctrl-C or SIGTERM.")
{
    public override IEnumerable<Symbol> Symbols => [];

    public override IEnumerable<Example> Examples =>
    [
        new("Wait for a rig on the default ports", "run"),
        new("Read each shot out after 180 µs", "run --set shot.storage=180us"),
    ];

    public override int Run(Invocation run)
    {
        var config = run.LoadConfig();
        using var monitor = LiveMonitor.Start(new LiveOptions { Monitor = config.Monitor(), Link = config.Link(), Log = run.Log });
        run.Log.Information("Ready: samples {Samples}, commands {Commands}.", monitor.Link.Samples, monitor.Link.Commands);
        WaitHandle.WaitAny([run.Cancellation.WaitHandle, ((IAsyncResult)monitor.Failed).AsyncWaitHandle]);
        run.Console.Write(StatusTable.Of(monitor.Stop()));
        return 0;
    }
}
