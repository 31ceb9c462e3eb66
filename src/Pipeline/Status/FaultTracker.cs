using Serilog;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>Decides which of the hot thread's reports are faults, and words each with its remedy.</summary>
internal sealed class FaultTracker(FaultLog faults, ILogger log, LiveOptions options)
{
    private static readonly string[] LinkNames =
        [.. Enum.GetNames<LinkEventKind>().Select(name => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(name))];

    private readonly Dictionary<string, long> losses = [];
    private readonly HashSet<(FaultCause, BlockKey)> explainedKeys = [];
    private BlockRefusal refusal;
    private long backlogSeen;
    private long tripsSeen;
    private bool behind, failing;

    public void See(in Command command, double time)
    {
        // A sound rig has the odd bad readout. Many of them trip the test across shots, which is a fault.
        if (command.Cause != FaultCause.None && !command.Cause.IsResult())
        {
            ExplainAgainForNewKey(command.Cause);
            faults.Add(WireNames.Causes[command.Cause], WireNames.Channels[command.Channel], time, (command, refusal),
                static seen => $"{Terminated(seen.command)} {Explain(seen.command.Cause, seen.refusal)}");
        }
        else if (command.Reason == TerminateReason.Stall)
        {
            faults.Add("stall", "", time, (command, options.Link.StallTimeout), static stall =>
                $"{Terminated(stall.command)} No frame came for {Show.Time(stall.StallTimeout)}. "
                + "Check that the rig runs and marks each shot's final block last, or raise link.stall_timeout.");
        }
        else if (command.Reason is TerminateReason.Operator or TerminateReason.Shutdown or TerminateReason.Truncated)
        {
            log.Information("{Verdict}", Terminated(command));
        }
    }

    public void SeeWarning(in Notice warning, double time) => faults.Add(
        WireNames.Causes[warning.Cause], WireNames.Channels[warning.Channel], time, (warning, settings: options.Monitor),
        static seen => WarningText.Describe(seen.warning, seen.settings));

    /// <summary>A fault that hit no open shot.</summary>
    public void SeeStray(FaultCause stray, double time)
    {
        ExplainAgainForNewKey(stray);
        faults.Add(WireNames.Causes[stray], "", time, (stray, refusal),
            static seen => $"No shot was open. {Explain(seen.stray, seen.refusal)}");
    }

    /// <summary>The details of the command or stray fault that comes next.</summary>
    public void See(in BlockRefusal next) => refusal = next;

    public void See(in LinkEvent linkEvent, double time)
    {
        if (linkEvent.IsFault)
        {
            // The log line names the key already.
            faults.Add(LinkNames[(int)linkEvent.Kind], linkEvent.Key, time, linkEvent,
                static seen => seen.Describe().Split(": ", 2)[^1]);
        }
        else
        {
            log.Information("{Link}", linkEvent.Describe());
        }
    }

    /// <summary>Counts each spell of backlog once, and keeps the fault fresh while it lasts.</summary>
    public void See(in HotState state, double time)
    {
        // A whole spell of failing may lie between two looks at the state.
        bool hasFailed = failing || state.Evidence.Trips > tripsSeen;
        tripsSeen = state.Evidence.Trips;
        if (hasFailed && state.Evidence.Cause == FaultCause.None)
        {
            log.Information("The signals are those of the code again.");
        }

        failing = state.Evidence.Cause != FaultCause.None;
        long longest = state.MaxBacklog > backlogSeen && !behind ? state.MaxBacklog : state.Backlog;
        bool wasBehind = behind;
        behind = RunClock.ToSeconds(longest) > options.BacklogLimit;
        backlogSeen = state.MaxBacklog;
        if (behind)
        {
            faults.Add("backlog", "", time, options.BacklogLimit, static seconds =>
                $"The monitor has not caught up with the rig for over {Show.Time(seconds)}, so commands are late, "
                + "and a PUB drops blocks. Send larger blocks or fewer ticks, use link.ring, or free a core.",
                count: wasBehind ? 0 : 1);
        }
    }

    /// <summary>Reports whatever a running count of losses has grown by.</summary>
    public void SeeLosses(string name, long total, double time, string consequence, string? reason)
    {
        long more = total - losses.GetValueOrDefault(name);
        if (more > 0)
        {
            losses[name] = total;
            faults.Add(name, "", time, (consequence, reason), static loss => $"{loss.consequence}: {loss.reason}.", more);
        }
    }

    // Someone who mends one key and then meets the next should not see only a count.
    private void ExplainAgainForNewKey(FaultCause cause)
    {
        if (cause.IsOfOneKey() && explainedKeys.Add((cause, refusal.Key)))
        {
            faults.ExplainAgain(WireNames.Causes[cause], "");
        }
    }

    private static string Explain(FaultCause cause, in BlockRefusal refusal) =>
        cause.IsOfOneKey() && refusal.Key != BlockKey.Unknown ? refusal.Describe() : FaultText.Explain(cause);

    private static string Terminated(in Command command) =>
        $"Shot {command.Shot} was terminated at tick {command.Tick} ({WireNames.Reasons[command.Reason]}).";
}
