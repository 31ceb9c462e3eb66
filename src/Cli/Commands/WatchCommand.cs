using System.CommandLine;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Dashboard;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class WatchCommand()
    : CliCommand("watch", "Shows a running monitor on a live web page, and serves its counters for Prometheus.")
{
    private const int DefaultPort = 5559;

    private readonly Option<int?> port = PortOption();

    private readonly Option<bool> untilEof = new("--until-eof")
    {
        Description = "Also stops when standard input closes. For a script that starts it on a pipe.",
    };

    public override IEnumerable<Symbol> Symbols => [port, untilEof];

    public override IEnumerable<Example> Examples =>
    [
        new("Watch the monitor on the default ports", "watch"),
        new("Watch a second monitor, by its own configuration", "watch --config fridge2.toml --port 6559"),
    ];

    public static Option<int?> PortOption() => new("--port")
    {
        Description = $"The page's port on 127.0.0.1; 0 takes any free one. By default {DefaultPort}.",
        HelpName = "N",
    };

    public static int CheckedPort(int? given) => given switch
    {
        null => DefaultPort,
        >= 0 and <= ushort.MaxValue => given.Value,
        _ => throw new InputException($"--port {given}: give a number from 0 to {ushort.MaxValue}."),
    };

    public override int Run(Invocation run)
    {
        var config = run.LoadConfig();
        var link = config.Link();
        if (link.Events is { Port: 0 })
        {
            throw config.Refuse(LinkKeys.Events, "watch needs the port that the monitor took, which its \"Ready\" line gives");
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        if (run.Get(untilEof))
        {
            var inputClosed = Task.Run(() => Console.OpenStandardInput().CopyTo(Stream.Null));
            inputClosed.ContinueWith(_ => stop.Cancel(), TaskScheduler.Default);
        }

        LivePage.Serve(link, CheckedPort(run.Get(port)), Announce, LogFailure, stop.Token);
        return 0;

        void LogFailure(Exception error) => run.Log.Warning("A request for the page failed: {Problem:l}", error.Message);

        void Announce(Uri address)
        {
            run.Out.WriteLine(address);
            run.Log.Information(
                "Showing the monitor at {Events:l}. Open the address in a browser; Ctrl-C stops.", link.Events!.Mirror.Address);
        }
    }
}
