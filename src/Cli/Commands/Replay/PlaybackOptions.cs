using System.CommandLine;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Experiments.Replays;
using SyndromeMonitor.Pipeline.Replay;

namespace SyndromeMonitor.Cli.Commands.Replay;

/// <summary>`replay --to`: the options that make a replay stand in for the rig, and its connection to the monitor.</summary>
internal sealed class PlaybackOptions
{
    private static readonly TimeSpan OptionalHeartbeatLimit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan NeededHeartbeatLimit = TimeSpan.FromSeconds(30);

    private readonly Option<string?> to = new("--to")
    {
        Description = "Streams the shots to a running monitor, as a rig would: to an address such as tcp://127.0.0.1:5555, "
            + "or to the path of its ring. Verdicts come back on link.commands.",
        HelpName = "ENDPOINT",
    };

    private readonly Option<bool> flatOut =
        new("--flat-out") { Description = "With --to: sends as fast as the monitor reads, and not in real time." };

    public IEnumerable<Symbol> Symbols => [to, flatOut];

    public bool IsWanted(Invocation run) => run.Get(to) is not null;

    /// <summary>Null without --to. A monitor that sends no heartbeat is an error only if its verdicts are needed.</summary>
    public TracePlayer? Connect(Invocation run, TraceInput input, VerdictTally tally, bool needsVerdicts)
    {
        if (run.Get(to) is not { } address)
        {
            return null;
        }

        var link = LinkTo(address, input.Config);
        var player = new TracePlayer(link, tally, run.Cancellation) { Unpaced = run.Get(flatOut) };
        try
        {
            AwaitHeartbeat(run, player, link, needsVerdicts);
            return player;
        }
        catch
        {
            player.Dispose();
            throw;
        }
    }

    private static void AwaitHeartbeat(Invocation run, TracePlayer player, LinkSettings link, bool needed)
    {
        if (player.AwaitHeartbeat(needed ? NeededHeartbeatLimit : OptionalHeartbeatLimit))
        {
            return;
        }

        string problem = $"No heartbeat came from {link.CommandsAddress}. Set link.commands as the monitor has it.";
        if (needed)
        {
            throw new TimeoutException(problem);
        }

        run.Log.Warning("{Problem:l} Playing without it.", problem);
    }

    private static LinkSettings LinkTo(string address, Config config)
    {
        if (address.StartsWith('/'))
        {
            return config.Link() with { Ring = address };
        }

        // Unless link.commands is given, the verdicts are expected from the host that takes the samples.
        var link = config.Link() with { Ring = null, Samples = Endpoint.Parse(address, bindsByDefault: false).Mirror };
        bool sharesHost = !config.IsSet(LinkKeys.Commands) && link.Samples is { Binds: true, IsIpc: false };
        return sharesHost ? link with { Commands = link.Commands with { Host = link.Samples.Host } } : link;
    }
}
