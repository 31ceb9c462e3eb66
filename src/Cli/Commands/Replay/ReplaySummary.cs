using Spectre.Console;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Status;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Pipeline.Status;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Commands.Replay;

/// <summary>What a replay tells a person when it is done.</summary>
internal sealed class ReplaySummary
{
    private const int MostListed = 10;
    private const double WarningShare = 0.1;
    private readonly List<Command> firstVerdicts = [];
    private readonly OrderedDictionary<string, string> warnings = [];
    private readonly HashSet<(FaultCause, FaultChannel)> warnedOf = [];
    private readonly List<EvidenceStatus> evidence = [];
    private MonitorSettings settings = new();
    private long ticks;
    private TimeSpan elapsed;

    public ReplaySummary()
    {
        Tally.Verdict += verdict =>
        {
            if (firstVerdicts.Count < MostListed)
            {
                firstVerdicts.Add(verdict);
            }
        };
        Tally.Warning += warning =>
        {
            if (warnedOf.Add((warning.Cause, warning.Channel)))
            {
                warnings[WarningText.Name(warning.Cause, warning.Channel)] = WarningText.Describe(warning, settings);
            }
        };
    }

    public VerdictTally Tally { get; } = new();

    /// <summary>Comes before each input.</summary>
    public void Begin(MonitorSettings settings) => this.settings = settings;

    /// <summary>Comes after each input, with what its shots showed of the code.</summary>
    public void End(in EvidenceState shown) => evidence.Add(new EvidenceReport(settings).Make(shown, stopped: true));

    public void AddWork(long moreTicks, TimeSpan time)
    {
        ticks += moreTicks;
        elapsed += time;
    }

    public void Write(IAnsiConsole console, bool listVerdicts)
    {
        if (listVerdicts && Tally.Shots > 0)
        {
            var rows = firstVerdicts.Select(verdict => new[] { $"{verdict.Shot}", $"{verdict.Tick}", $"{Outcome.Of(verdict)}" });
            console.Write(ConsoleTable.Of(["Shot", "Tick", "Verdict"], rows));
            if (Tally.Shots > MostListed)
            {
                console.WriteLine($"  These are the first {MostListed} verdicts. --verdicts FILE writes them all.");
            }
        }

        if (Tally.Shots > 0)
        {
            var rows = Tally.Outcomes.Select(
                entry => new[] { $"{entry.Outcome}", Show.Count(entry.Shots), Show.Percent((double)entry.Shots / Tally.Shots) });
            console.Write(ConsoleTable.Of(["Verdict", "Shots", "Share"], rows));
        }

        console.Write(ConsoleTable.Of([], Facts()));
    }

    /// <summary>Says once what each kind of fault means.</summary>
    public void ExplainFaults(Invocation run)
    {
        var faults = Tally.Outcomes.Where(entry => entry.Outcome.Cause != FaultCause.None).ToList();
        long acrossShots = faults.Where(entry => entry.Outcome.Cause.IsAcrossShots()).Sum(entry => entry.Shots);

        // Rare ones are left to the table: a sound rig has the odd bad readout, and a first guess at a cause can be wrong.
        bool IsWorthAWarning(FaultCause cause, long shots) => cause switch
        {
            FaultCause.BadReadout => shots > WarningShare * Tally.Shots,
            _ => !cause.IsAcrossShots() || shots > WarningShare * acrossShots,
        };
        foreach (var (outcome, shots) in faults.Where(entry => IsWorthAWarning(entry.Outcome.Cause, entry.Shots)))
        {
            run.Log.Warning(
                "{Cause:l}, in {Count} of {Shots} shots: {Explanation:l}",
                WarningText.Name(outcome.Cause, outcome.Channel), shots, Tally.Shots, FaultText.Explain(outcome.Cause));
        }

        foreach (var (name, explanation) in warnings)
        {
            run.Log.Warning("{Cause:l}: {Explanation:l}", name, explanation);
        }
    }

    private IEnumerable<IReadOnlyList<string>> Facts()
    {
        long decoded = Tally.Outcomes.Where(entry => entry.Outcome.Kind == CommandKind.Decode).Sum(entry => entry.Shots);
        yield return ["Shots",
            $"{Show.Count(Tally.Shots)}: {Show.Count(decoded)} decoded, {Show.Count(Tally.Shots - decoded)} terminated"];
        Syndrome[] labels = [Syndrome.X, Syndrome.Y, Syndrome.Z, Syndrome.None];
        if (labels.Any(label => Tally.Settled(label) > 0))
        {
            yield return ["Alarms settled as", string.Join(", ", labels.Select(
                label => $"{(label == Syndrome.None ? "no error" : label)} {Show.Count(Tally.Settled(label))}"))];
        }

        if (Tally.Alarms > 0)
        {
            yield return ["Alarms followed", Show.Count(Tally.Alarms)];
        }

        // Each file is tested by itself, so the worst speaks for them all.
        if (evidence.MaxBy(shown => (shown.Cause is not null, shown.Trips, shown.Weighed)) is { } worst)
        {
            yield return [evidence.Count > 1 ? "Evidence, worst file" : "Evidence", EvidenceText.State(worst)];
            if (EvidenceText.Pairs(worst.Pairs) is { Length: > 0 } pairs)
            {
                yield return ["Correlation", pairs];
            }
        }

        if (warnings.Count > 0)
        {
            yield return ["Warnings", string.Join(", ", warnings.Keys)];
        }

        yield return ["Ticks",
            $"{Show.Count(ticks)} in {Show.Time(elapsed.TotalSeconds)}, {Show.Rate(ticks / elapsed.TotalSeconds, "ticks")}"];
    }
}
