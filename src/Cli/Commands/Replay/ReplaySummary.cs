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
    private readonly List<VerdictRow> firstVerdicts = [];
    private readonly OrderedDictionary<(FaultCause Cause, FaultChannel Channel), string> warnings = [];
    private readonly List<EvidenceStatus> evidence = [];
    private MonitorSettings settings = new();

    public ReplaySummary()
    {
        Tally.Verdict += verdict =>
        {
            if (firstVerdicts.Count < MostListed)
            {
                firstVerdicts.Add(RowOf(verdict));
            }
        };
        Tally.Warning += warning =>
        {
            if (!warnings.ContainsKey((warning.Cause, warning.Channel)))
            {
                warnings[(warning.Cause, warning.Channel)] = WarningText.Describe(warning, settings);
            }
        };
    }

    public VerdictTally Tally { get; } = new();

    public Code Code => settings.Code;

    public IReadOnlyList<VerdictRow> FirstVerdicts => firstVerdicts;

    public IEnumerable<(FaultCause Cause, FaultChannel Channel, string Message)> Warnings =>
        warnings.Select(warning => (warning.Key.Cause, warning.Key.Channel, warning.Value));

    /// <summary>Each file is tested by itself, so the worst speaks for them all.</summary>
    public EvidenceStatus? Evidence => evidence.MaxBy(shown => (shown.Cause is not null, shown.Trips, shown.Weighed));

    public long Decoded => Tally.Outcomes.Where(entry => entry.Outcome.Kind == CommandKind.Decode).Sum(entry => entry.Shots);

    public long Ticks { get; private set; }

    public TimeSpan Elapsed { get; private set; }

    /// <summary>A command of the present input, with that input's sample period.</summary>
    public VerdictRow RowOf(in Command command) => new(command, settings.Input.SamplePeriod, Tally.Corrections.OfLatestShot);

    /// <summary>Comes before each input.</summary>
    public void Begin(MonitorSettings settings) => this.settings = settings;

    /// <summary>Comes after each input, with what its shots showed of the code.</summary>
    public void End(in EvidenceState shown) => evidence.Add(new EvidenceReport(settings).Make(shown, stopped: true));

    public void AddWork(long moreTicks, TimeSpan time)
    {
        Ticks += moreTicks;
        Elapsed += time;
    }

    public void Write(IAnsiConsole console, bool listVerdicts)
    {
        if (listVerdicts && Tally.Shots > 0)
        {
            var rows = firstVerdicts.Select(row => row.Verdict)
                .Select(verdict => new[] { $"{verdict.Shot}", $"{verdict.Tick}", Outcome.Describe(verdict) });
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

        CorrectionSummary.WriteFrames(Tally.Corrections, Decoded, console);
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

        foreach (var (cause, channel, explanation) in Warnings)
        {
            run.Log.Warning("{Cause:l}: {Explanation:l}", WarningText.Name(cause, channel), explanation);
        }
    }

    private IEnumerable<IReadOnlyList<string>> Facts()
    {
        yield return ["Shots",
            $"{Show.Count(Tally.Shots)}: {Show.Count(Decoded)} decoded, {Show.Count(Tally.Shots - Decoded)} terminated"];
        foreach (var fact in Code.Corrects ? CorrectionSummary.Facts(Tally.Corrections) : [])
        {
            yield return fact;
        }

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

        if (Evidence is { } worst)
        {
            yield return [evidence.Count > 1 ? "Evidence, worst file" : "Evidence", EvidenceText.State(worst)];
            if (EvidenceText.Measured(worst) is [_, { Length: > 0 }] measured)
            {
                yield return measured;
            }
        }

        if (warnings.Count > 0)
        {
            yield return ["Warnings", string.Join(", ", warnings.Keys.Select(key => WarningText.Name(key.Cause, key.Channel)))];
        }

        yield return ["Ticks",
            $"{Show.Count(Ticks)} in {Show.Time(Elapsed.TotalSeconds)}, {Show.Rate(Ticks / Elapsed.TotalSeconds, "ticks")}"];
    }
}
