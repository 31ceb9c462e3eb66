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

    // Errors are frequent enough for a few thousand shots to show some logical ones.
    private const string Settings = """
        input.gain = 1000
        shot.storage = "180us"
        noise.depolarising = "400/s"
        emulator.await_verdict = true
        """;

    // With pauses between the shots, a demo that is left running needs only part of one core.
    private const string PageSettings = """
        emulator.shot_period = "5ms"
        emulator.pace = "flat-out"
        """;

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
    ];

    public override int Run(Invocation run)
    {
        bool withPage = run.Get(watch);
        string settings = withPage ? $"{Settings}\n{PageSettings}" : Settings;
        var config = run.LoadConfig(Config.Defaults.WithToml(settings, "the demo's settings"));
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
        DescribeExperiment(run, config);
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
        foreach (var fault in faults)
        {
            run.Log.Warning("{Fault:l}, {Count} time(s): {Explanation:l}", fault.Name, fault.Count, fault.Message);
        }

        page?.ThrowIfEnded(run.Cancellation);
        return 0;
    }

    private static void DescribeExperiment(Invocation run, Config config)
    {
        var measurement = config.Measurement();
        var noise = config.Simulation().Noise;
        double errorRate = PauliError.All.Sum(noise.Rate) + (noise.Relaxation.Sum / 2);
        string storage = config.Get(ShotKeys.Storage) is { } time ? $"for {Show.Time(time)}" : "until its first alarm";
        string link = config.Get(LinkKeys.Ring) is null ? "over ZeroMQ" : "through shared memory";
        run.Out.WriteLine($"An emulated rig stores a logical qubit {storage}, with {Show.Rate(errorRate, "errors")}.");
        run.Out.WriteLine($"It streams four channels (tau_m {Show.Time(measurement.TauM.Mean)}, "
            + $"efficiency {Show.Number(measurement.Efficiency.Mean)}) to the monitor {link}.");
    }
}
