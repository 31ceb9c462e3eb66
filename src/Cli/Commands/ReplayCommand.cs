using System.CommandLine;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Traces;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class ReplayCommand() : CliCommand("replay", "Runs the monitor on recorded traces, or plays them to a running monitor.")
{
    private const string StandardOutput = "-";
    private static readonly TimeSpan HeartbeatLimit = TimeSpan.FromSeconds(5), NeededHeartbeatLimit = TimeSpan.FromSeconds(30);
    private readonly TraceArguments traces = new();

    private readonly Option<string?> verdicts = new("--verdicts")
    {
        Description = "Writes each shot's verdict as a JSON line. With -, they alone go to standard output.",
        HelpName = "FILE",
    };

    private readonly Option<string?> correlators = new("--correlators")
    {
        Description = "Writes C12 and C34 for the whole storage phase, as (shot, tick, 2).",
        HelpName = "OUT.npy",
    };

    private readonly Option<string?> to = new("--to")
    {
        Description = "Plays the shots to the monitor that takes samples here, as a rig would. Its verdicts come from link.commands.",
        HelpName = "ENDPOINT",
    };

    private readonly Option<bool> flatOut = new("--flat-out") { Description = "With --to, sends as fast as the monitor takes it." };

    private readonly Option<int?> threads = new("--threads") { Description = "How many cores share the shots. By default all.", HelpName = "N" };

    public override IEnumerable<Symbol> Symbols => [verdicts, correlators, to, flatOut, threads, .. traces.Symbols];

    public override IEnumerable<Example> Examples =>
    [
        new("Verdicts for shots of 180 µs and their readout", "replay shots.npy --set shot.storage=180us --verdicts -"),
        new("Keep the correlators of an array whose time axis comes first", "replay shots.npy --axes tick,channel,shot --correlators c.npy"),
        new("Stand in for the rig", "replay shots.npy --to tcp://127.0.0.1:5555"),
    ];

    public override int Run(Invocation run)
    {
        CheckOptions(run);
        var config = run.LoadConfig();
        var summary = new ReplaySummary();
        using var sources = traces.OpenEach(run, config).GetEnumerator();

        // An earlier result is overwritten only once the input has proved readable.
        sources.MoveNext();
        var settings = ReplayChecks.SettingsFor(sources.Current, config, run);
        string? path = run.Get(verdicts);
        using (var file = path is null or StandardOutput ? null : UserFile.Create(path))
        using (var lines = path is null ? null : new VerdictLines(file ?? run.Terminal.OutputStream))
        using (var values = run.Get(correlators) is { } output ? new CorrelatorFile(output) : null)
        using (var player = Connect(run, config, summary.Tally))
        {
            summary.Tally.Verdict += lines is null ? null : lines.Write;
            while (true)
            {
                var source = sources.Current;
                using (var bar = run.Progress(player is null ? "Replaying" : "Playing", 1))
                {
                    long start = Stopwatch.GetTimestamp();
                    values?.Add(source, settings);
                    long ticks = player?.Play(source, settings, bar) ?? new TraceReplay(source, settings, summary.Tally)
                    {
                        Threads = run.Get(threads) ?? Environment.ProcessorCount,
                        Correlators = values,
                        Progress = bar,
                    }.Run(run.Cancellation);
                    summary.AddWork(ticks, Stopwatch.GetElapsedTime(start));
                }

                if (!sources.MoveNext())
                {
                    break;
                }

                settings = ReplayChecks.SettingsFor(sources.Current, config, run);
            }

            player?.AwaitVerdicts();
            if (player?.Unanswered > 0 && (summary.Tally.Shots > 0 || path is not null))
            {
                throw new TimeoutException($"The monitor gave no verdict for {player.Unanswered} of the shots.");
            }
        }

        summary.ExplainFaults(run);
        if (path != StandardOutput)
        {
            summary.Write(run.Console, listVerdicts: path is null);
        }

        return 0;
    }

    private void CheckOptions(Invocation run)
    {
        if (run.Get(threads) is < 1 or > 1024)
        {
            throw new InputException($"--threads {run.Get(threads)}: it takes a whole number from 1 to 1024.");
        }

        if (run.Get(to) is not null && run.Get(correlators) is not null)
        {
            throw new InputException("With --to the detector runs in the other process, so --correlators needs a replay of its own.");
        }

        List<string> taken = [.. traces.Paths(run)];
        foreach (string output in new[] { run.Get(verdicts) is StandardOutput ? null : run.Get(verdicts), run.Get(correlators) }.OfType<string>())
        {
            run.CheckOutput(output, taken);
            taken.Add(output);
        }
    }

    private TracePlayer? Connect(Invocation run, Config config, VerdictTally tally)
    {
        if (run.Get(to) is not { } endpoint)
        {
            return null;
        }

        var link = config.Link() with { Samples = Endpoint.Parse(endpoint, bindsByDefault: false).Mirror };
        if (!config.IsSet(LinkKeys.Commands) && link.Samples is { Binds: true, IsIpc: false })
        {
            link = link with { Commands = link.Commands with { Host = link.Samples.Host } };
        }

        var player = new TracePlayer(link, tally, run.Cancellation) { FlatOut = run.Get(flatOut) };
        try
        {
            bool needed = run.Get(verdicts) is not null;
            if (!player.AwaitHeartbeat(needed ? NeededHeartbeatLimit : HeartbeatLimit))
            {
                string problem = $"No heartbeat came from {link.Commands.Mirror.Address}. Set link.commands as the monitor has it.";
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
