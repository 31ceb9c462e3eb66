using System.CommandLine;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Experiments.Replays;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Cli.Commands.Replay;

internal sealed class ReplayCommand() : CliCommand(
    "replay", "Runs the monitor on recorded traces, or plays them to a running monitor.")
{
    private static readonly TimeSpan HeartbeatLimit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan NeededHeartbeatLimit = TimeSpan.FromSeconds(30);
    private readonly TraceArguments traces = new();

    private readonly Option<string?> verdicts = new("--verdicts")
    {
        Description = "Writes each shot's verdict as a JSON line. With -, they alone go to standard output.",
        HelpName = "FILE",
    };

    private readonly Option<string?> correlators = new("--correlators")
    {
        Description = "Writes C12 and C34 for the whole storage phase, as (shot, tick, 2). " +
            "The Bayesian detector gives four probabilities.",
        HelpName = "FILE.npy",
    };

    private readonly Option<string?> report = new("--report")
    {
        Description = "Writes a page with the verdicts, the survival curve, and the signals and correlators of some shots.",
        HelpName = "FILE.html",
    };

    private readonly Option<string?> to = new("--to")
    {
        Description = "Plays the shots to the monitor that takes samples here, as a rig would. Its verdicts come from link.commands. "
            + "A path that begins with / is its ring.",
        HelpName = "ENDPOINT",
    };

    private readonly Option<bool> flatOut = new("--flat-out") { Description = "With --to, sends as fast as the monitor takes it." };

    private readonly Option<string?> threads = SharedOptions.Threads();

    public override IEnumerable<Symbol> Symbols => [verdicts, correlators, report, to, flatOut, threads, .. traces.Symbols];

    public override IEnumerable<Example> Examples =>
    [
        new("Verdicts for shots of 180 µs and their readout", "replay shots.npy --set shot.storage=180us --verdicts -"),
        new("Keep the correlators of an array whose time axis comes first",
            "replay shots.npy --axes tick,channel,shot --correlators c.npy"),
        new("Look at a scope's export", "replay scope.csv --config rig.toml --report scope.html"),
        new("Try another setting on a recording", "replay run.smr --set detector.theta=1.2"),
        new("Stand in for the rig", "replay shots.npy --to tcp://127.0.0.1:5555"),
    ];

    public override int Run(Invocation run)
    {
        int? threadCount = run.Get(threads, SharedOptions.ThreadCount);
        CheckOptions(run);
        var summary = new ReplaySummary();
        using var inputs = traces.OpenEach(run).GetEnumerator();
        inputs.MoveNext();
        var settings = ReplayChecks.SettingsFor(inputs.Current, run);
        string? path = run.Get(verdicts);
        var page = run.Get(report) is null ? null : new ReplayReport(summary.Tally);
        using var verdictFile = OutputPath.FileOf(path) is { } name ? new WholeFile(name) : null;
        using var correlatorFile = run.Get(correlators) is { } output ? new WholeFile(output) : null;
        using (var player = Connect(run, inputs.Current, summary.Tally))
        using (var file = verdictFile is null ? null : UserFile.Create(verdictFile.Draft))
        using (var lines = path is null ? null : new VerdictLines(file ?? run.Terminal.OutputStream))
        using (var values = correlatorFile is null ? null : new CorrelatorFile(correlatorFile.Draft))
        {
            summary.Tally.Verdict += lines is null ? null : lines.Write;
            var job = new ReplayJob(run, summary)
            {
                Threads = threadCount,
                Player = player,
                Correlators = values,
                Report = page,
            };
            job.Replay(inputs.Current, settings);
            while (inputs.MoveNext())
            {
                job.Replay(inputs.Current, ReplayChecks.SettingsFor(inputs.Current, run));
            }

            player?.AwaitVerdicts();
        }

        verdictFile?.Complete();
        correlatorFile?.Complete();
        page?.Save(run.Get(report)!);
        summary.ExplainFaults(run);
        if (path != OutputPath.StandardOutput)
        {
            summary.Write(run.Console, listVerdicts: path is null);
        }

        return 0;
    }

    private void CheckOptions(Invocation run)
    {
        if (run.Get(to) is not null && (run.Get(correlators) ?? run.Get(report)) is not null)
        {
            throw new InputException(
                "With --to the detector runs in the other process, so --correlators and --report need a replay of their own.");
        }

        run.CheckOutputs([OutputPath.FileOf(run.Get(verdicts)), run.Get(correlators), run.Get(report)], traces.Paths(run));
        OutputPath.CheckHoldsNoSamples(OutputPath.FileOf(run.Get(verdicts)));
        OutputPath.CheckHoldsNoSamples(run.Get(report));
    }

    private static LinkSettings LinkTo(string address, Config config)
    {
        if (address.StartsWith('/'))
        {
            return config.Link() with { Ring = address };
        }

        var link = config.Link() with { Ring = null, Samples = Endpoint.Parse(address, bindsByDefault: false).Mirror };
        bool sharesHost = !config.IsSet(LinkKeys.Commands) && link.Samples is { Binds: true, IsIpc: false };
        return sharesHost ? link with { Commands = link.Commands with { Host = link.Samples.Host } } : link;
    }

    private TracePlayer? Connect(Invocation run, TraceInput input, VerdictTally tally)
    {
        if (run.Get(to) is not { } endpoint)
        {
            return null;
        }

        var link = LinkTo(endpoint, input.Config);
        var player = new TracePlayer(link, tally, run.Cancellation) { FlatOut = run.Get(flatOut) };
        try
        {
            bool needed = run.Get(verdicts) is not null;
            if (!player.AwaitHeartbeat(needed ? NeededHeartbeatLimit : HeartbeatLimit))
            {
                string problem = $"No heartbeat came from {link.CommandsAddress}. Set link.commands as the monitor has it.";
                run.Log.Warning("{Problem:l} Playing without it.", needed ? throw new TimeoutException(problem) : problem);
            }

            return player;
        }
        catch
        {
            player.Dispose();
            throw;
        }
    }
}
