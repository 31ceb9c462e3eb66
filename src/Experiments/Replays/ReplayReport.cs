using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Storage.Recordings;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>The page of a replay. It keeps counts and a few examples, so its memory does not grow with the shots.</summary>
internal sealed class ReplayReport
{
    private const int MaxExamples = 12;
    private const int MaxVerdictsListed = 500;
    private const int MaxInputsListed = 10;
    private const int MaxCorrectionsMarked = 200;

    private readonly VerdictTally tally;
    private readonly SurvivalCurve survival = new();
    private readonly HashSet<(Outcome, int Corrections, bool? EmptyFrame)> plottedOutcomes = [];
    private readonly List<(long Place, Command Verdict, Command[] Corrections)> toPlot = [];
    private readonly List<Command> corrections = [];
    private readonly List<(string Title, ShotPlots Plots)> examples = [];
    private readonly List<string> inputs = [];
    private readonly List<string> warnings = [];
    private readonly List<string> verdicts = [];
    private MonitorSettings settings = new();
    private long shotsBefore;
    private long inputCount;
    private double watchedSeconds;

    public ReplayReport(VerdictTally tally)
    {
        this.tally = tally;
        tally.Verdict += Take;
        tally.Correction += correction => corrections.AddRange(corrections.Count < MaxCorrectionsMarked ? [correction] : []);
    }

    public void Begin(MonitorSettings ofInput)
    {
        settings = ofInput;
        shotsBefore = tally.Shots;
    }

    /// <summary>Draws the first shot of each kind of verdict that this input was the first to have.</summary>
    public void End(TraceSource source, CancellationToken cancellation)
    {
        foreach (var (place, verdict, ofShot) in toPlot)
        {
            if (ShotOf(source, place, verdict) is { } shot)
            {
                string title = $"Shot {verdict.Shot} of {Path.GetFileName(source.Name)}, "
                    + $"{Outcome.Of(verdict)} at tick {verdict.Tick}{Outcome.Details(verdict)}";
                examples.Add((title, new ShotPlots(source, shot, settings, verdict, cancellation) { Corrections = ofShot }));
            }
        }

        toPlot.Clear();
        if (++inputCount <= MaxInputsListed)
        {
            inputs.Add($"{source.Name}: {source.Reading}");
            warnings.AddRange(source.Warnings.Concat((source as RecordedTraces)?.Survey.Damage ?? []).Take(MaxInputsListed));
        }
    }

    public void Save(string path)
    {
        var page = new Report("Replay").Facts(Facts());
        warnings.AddRange(tally.Outcomes.Select(entry => entry.Outcome.Cause)
            .Where(cause => cause != FaultCause.None).Distinct().Select(FaultText.Explain));
        warnings.ForEach(warning => page.Warning(warning));
        page.Heading("Verdicts").Table(["Verdict", "Shots", "Share (%)", "95% interval (%)"], tally.Outcomes.Select(Row));
        string listed = tally.Shots > verdicts.Count ? $"The first {verdicts.Count} verdicts" : "Each shot's verdict";
        page.Listing(listed, string.Join('\n', verdicts));

        if (settings.Code.Corrects)
        {
            CorrectionSection.AddTo(page, tally.Corrections, watchedSeconds);
        }

        page.Heading("Survival").Figure(
            SurvivalPlot(), "Kaplan-Meier estimate with its 95% interval. A decoded shot counts for as long as it lasted.");
        page.Paragraph("The first shot with each kind of verdict follows." + (settings.Code.Corrects
            ? " Decoded shots differ by having no correction, one or more, and by whether their frame is empty."
            : ""));
        examples.ForEach(shot => page.Heading(shot.Title).Figure(shot.Plots.Panels(), shot.Plots.Caption));
        page.Save(path);
    }

    /// <summary>A recording's source leaves out shots without samples, so there the rig's number finds the shot.</summary>
    private static long? ShotOf(TraceSource source, long place, Command verdict)
    {
        if (source is not RecordedTraces recording)
        {
            return place;
        }

        return recording.Survey.Shots.Index().Take((int)place + 1).Where(shot => shot.Item.Number == verdict.Shot)
            .Select(shot => (long?)shot.Index).LastOrDefault();
    }

    private Plot SurvivalPlot()
    {
        var points = survival.Points().ToList();
        var unit = Show.TimeUnit(points[^1].Seconds);
        var time = new PlotAxis($"Time ({unit.Name})", Min: 0);
        var share = new PlotAxis("Share of shots not terminated", Min: 0, Max: 1.02);
        return new Plot(time, share) { Width = 870, Height = 320 }
            .Band("", points.Select(point => (point.Seconds / unit.Size, point.Share)));
    }

    private void Take(Command verdict)
    {
        // A stream that was joined late may claim any tick.
        ulong latest = verdict.Reason == TerminateReason.Gap ? settings.StorageTicks ?? uint.MaxValue : ulong.MaxValue;
        double period = settings.Input.SamplePeriod;
        double ticks = Math.Min(verdict.Tick, latest);
        survival.Add((ticks + 1) * period, verdict.Kind == CommandKind.Terminate);
        watchedSeconds += WatchedTicks(verdict, ticks + 1) * period;
        if (verdicts.Count < MaxVerdictsListed)
        {
            verdicts.Add($"shot {verdict.Shot,-6} tick {verdict.Tick,-9} {Outcome.Describe(verdict)}");
        }

        int noneOneOrMore = verdict.Kind == CommandKind.Decode ? Math.Min(corrections.Count, 2) : 0;
        bool? emptyFrame = verdict.Kind == CommandKind.Decode ? verdict.Frame?.IsIdentity : null;
        if (plottedOutcomes.Count < MaxExamples && plottedOutcomes.Add((Outcome.Of(verdict), noneOneOrMore, emptyFrame)))
        {
            toPlot.Add((tally.Shots - 1 - shotsBefore, verdict, [.. corrections]));
        }

        corrections.Clear();
    }

    // The time in which the alarms or corrections that are counted could have come.
    private double WatchedTicks(in Command verdict, double ticks)
    {
        if (settings.Code.Corrects)
        {
            return verdict.Cause == FaultCause.JoinedLate ? 0 : ticks;
        }

        return verdict.Reason == TerminateReason.Gap ? 0 : Math.Min(ticks, settings.StorageTicks ?? ulong.MaxValue);
    }

    private IReadOnlyList<string> Row((Outcome Outcome, long Shots) entry) =>
        CorrectionSection.ShareRow($"{entry.Outcome}", entry.Shots, tally.Shots);

    private IEnumerable<(string, string)> Facts()
    {
        foreach (string input in inputCount > inputs.Count ? inputs.Append($"and {inputCount - inputs.Count:N0} more") : inputs)
        {
            yield return ("Input", input);
        }

        foreach (var fact in SettingFacts.Of(settings).Prepend(("Shots", $"{tally.Shots:N0}")))
        {
            yield return fact;
        }

        if (watchedSeconds > 0 && !settings.Code.Corrects)
        {
            yield return ("Alarms, true and false", DescribeAlarms());
        }
    }

    private string DescribeAlarms()
    {
        long alarms = tally.Alarms + tally.Outcomes
            .Where(entry => entry.Outcome is { Reason: TerminateReason.Syndrome, Cause: FaultCause.None })
            .Sum(entry => entry.Shots);
        var rate = Estimate.Poisson(alarms, watchedSeconds);
        return $"{Show.Count(alarms)}, or {Show.Number(rate.Value)} per second of storage "
            + $"(95%: {Show.Number(rate.Low)} to {Show.Number(rate.High)})";
    }
}
