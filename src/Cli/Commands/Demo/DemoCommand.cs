using System.CommandLine;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Commands.Emulate;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Pipeline.Live;

namespace SyndromeMonitor.Cli.Commands.Demo;

internal sealed class DemoCommand()
    : CliCommand("demo", "Runs the monitor against an emulated rig on this computer, and sums up the verdicts.")
{
    private const ulong DefaultShots = 5000;
    private const double HeartbeatSeconds = 60;

    private static readonly TimeSpan DefaultTimeLimit = TimeSpan.FromSeconds(8);

    private readonly Option<string?> shots = new("--shots")
    {
        Description = $"How many shots to run. By default {DefaultShots}, or as many as fit in {DefaultTimeLimit.Seconds} s.",
        HelpName = "N",
    };

    private readonly Option<ulong> seed = SharedOptions.Seed();

    private readonly Option<bool> watch = new("--watch")
    {
        Description = "Also serves the live page, and without --shots runs until Ctrl-C.",
    };

    private readonly Option<int?> port = WatchCommand.PortOption();

    public override IEnumerable<Symbol> Symbols => [shots, seed, watch, port];

    public override IEnumerable<Example> Examples =>
    [
        new("See it work", "demo"),
        new("See it live in a browser", "demo --watch"),
        new("See what a better amplifier would bring", "demo --set measurement.efficiency=0.9"),
        new("See three qubits corrected by pulses", "demo --set code.name=bit-flip-3 --set emulator.correction=active"),
    ];

    public override int Run(Invocation run)
    {
        bool withPage = run.Get(watch);
        var config = run.LoadConfig(DemoSettings.Below(run.LoadUnchecked(), withPage));
        ulong? wanted = (ulong?)run.Get(shots, SharedOptions.Count);
        if (!withPage && run.Get(port) is not null)
        {
            throw new InputException("--port is the live page's port. Add --watch, or leave it out.");
        }

        int pagePort = WatchCommand.CheckedPort(run.Get(port));
        var link = config.Link().Isolated() with { Events = withPage ? Endpoint.Loopback(0) : null, Control = null };
        var options = new LiveOptions { Monitor = config.Monitor(), Link = link };
        using var monitor = UserSettings.Apply(() => LiveMonitor.Start(options));
        using var session = new RigSession(run, config, monitor.Link, run.Get(seed));
        using var page = withPage ? new PageProcess(monitor.Link.Events!, pagePort) : null;
        string? address = page?.WaitForAddress(run.Cancellation);
        Say(run, DemoText.Opening(config));
        if (address is not null)
        {
            run.Out.WriteLine($"Open {address} in a browser. Ctrl-C ends the demo and shows the summary.");
        }

        if (!session.WaitForMonitor(HeartbeatSeconds))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            throw new TimeoutException("The monitor's heartbeat did not arrive. Does a firewall block loopback connections?");
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        stop.CancelAfter(wanted is null && !withPage ? DefaultTimeLimit : Timeout.InfiniteTimeSpan);
        var failure = Task.WhenAny(monitor.Failed, page?.Ended ?? monitor.Failed);
        failure.ContinueWith(_ => stop.Cancel(), TaskScheduler.Default);
        session.Run(wanted ?? (withPage ? null : DefaultShots), stop.Token);
        var faults = monitor.Stop().Faults;
        session.PrintSummary();
        Say(run, DemoText.Closing(config, session.Tally));
        foreach (var fault in faults)
        {
            run.Log.Warning("{Fault:l}, {Count} time(s): {Explanation:l}", fault.Name, fault.Count, fault.Message);
        }

        page?.ThrowIfEnded(run.Cancellation);
        return 0;
    }

    private static void Say(Invocation run, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            run.Out.WriteLine(line);
        }
    }
}
