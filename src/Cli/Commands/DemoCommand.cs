using System.CommandLine;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Pipeline.Live;
using InputException = SyndromeMonitor.Protocol.InputException;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class DemoCommand() : CliCommand("demo", "Runs the emulator and the monitor over loopback sockets, and shows how they did.")
{
    private const ulong UsualShots = 5000;
    private const double HeartbeatSeconds = 60;

    // Errors are frequent enough for a few thousand shots to show some logical ones.
    private const string Experiment = """
        input.gain = 1000
        shot.storage = "180us"
        noise.depolarising = "400/s"
        emulator.await_verdict = true
        """;

    private static readonly TimeSpan UsualLimit = TimeSpan.FromSeconds(8);

    private readonly Option<ulong?> shots = new("--shots")
    {
        Description = $"How many shots to run. By default {UsualShots}, or as many as fit in {UsualLimit.Seconds} s.",
        HelpName = "N",
    };

    private readonly Option<ulong> seed = new("--seed")
    {
        Description = "Fixes every shot's records.",
        HelpName = "S",
        DefaultValueFactory = _ => 1,
    };

    public override IEnumerable<Symbol> Symbols => [shots, seed];

    public override IEnumerable<Example> Examples =>
    [
        new("See it work", "demo"),
        new("See what a better amplifier would bring", "demo --set measurement.efficiency=0.9"),
    ];

    public override int Run(Invocation run)
    {
        var config = run.LoadConfig(Config.Defaults.WithToml(Experiment, "the demo's settings"));
        if (run.Get(shots) == 0)
        {
            throw new InputException("--shots 0: give at least 1.");
        }

        var anyPort = Endpoint.Loopback(0);
        var link = config.Link() with { Samples = anyPort, Commands = anyPort, Events = null, Control = null };
        using var monitor = RigSession.Possible(() => LiveMonitor.Start(new LiveOptions { Monitor = config.Monitor(), Link = link }));
        using var session = new RigSession(run, config, monitor.Link, run.Get(seed));
        Introduce(run, config);
        if (!session.WaitForMonitor(HeartbeatSeconds))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            throw new TimeoutException("The monitor's heartbeat did not arrive. Does a firewall block loopback connections?");
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        stop.CancelAfter(run.Get(shots) is null ? UsualLimit : Timeout.InfiniteTimeSpan);
        monitor.Failed.ContinueWith(_ => stop.Cancel(), TaskScheduler.Default);
        session.Run(run.Get(shots) ?? UsualShots, stop.Token);
        monitor.Stop();
        session.PrintSummary();
        return 0;
    }

    private static void Introduce(Invocation run, Config config)
    {
        var (measurement, noise) = (config.Measurement(), config.Simulation().Noise);
        double errorRate = Simulation.PauliError.All.Sum(noise.Rate);
        string storage = config.Get(ShotKeys.Storage) is { } time ? $"for {Show.Time(time)}" : "until its first alarm";
        run.Out.WriteLine($"An emulated rig stores a logical qubit {storage}, with {Show.Rate(errorRate, "Pauli errors")}.");
        run.Out.WriteLine($"It streams four channels (tau_m {Show.Time(measurement.TauM.Mean)}, efficiency {Show.Number(measurement.Efficiency.Mean)}) "
            + "to the monitor over ZeroMQ.");
    }
}
