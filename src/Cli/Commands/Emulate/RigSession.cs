using Spectre.Console;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Experiments.Latency;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Commands.Emulate;

/// <summary>One run of the virtual rig against a monitor, and its summary: what `emulate` and `demo` share.</summary>
internal sealed class RigSession : IDisposable
{
    private readonly Invocation run;
    private readonly MonitorSettings monitor;
    private readonly Distribution latency = new();
    private readonly DetectorSummary theory;
    private readonly RigRunner runner;
    private ProgressBar? progress;
    private long reported;

    public RigSession(Invocation run, Config config, LinkSettings link, ulong seed)
    {
        this.run = run;
        monitor = config.Monitor();
        var rig = config.Rig(seed);
        FaultKeys.CheckFits(config, link);
        if (link.Framing != LinkFraming.Blocks)
        {
            throw config.Refuse(LinkKeys.Framing, "the emulator sends blocks, so both sides need link.framing = \"blocks\"");
        }

        theory = UserSettings.Apply(monitor.Predict);
        Tally = new ShotTally(rig.StorageTicks - (long)(3 * theory.ResponseTime / monitor.Input.SamplePeriod) ?? long.MaxValue);
        var options = config.RigRun() with
        {
            OnResult = Count,
            OnLatency = Time,
            OnWarning = warning => run.Log.Warning("{Warning:l}", warning),
        };
        runner = UserSettings.Apply(() => new RigRunner(rig, link, options));
    }

    public ShotTally Tally { get; }

    /// <summary>False if no heartbeat came within so many seconds, or the user gave up.</summary>
    public bool WaitForMonitor(double seconds) => runner.WaitForMonitor(seconds, run.Cancellation);

    /// <summary>Without a number of shots, goes on until it is stopped.</summary>
    public void Run(ulong? shots, CancellationToken stop)
    {
        using var bar = run.Progress("Running shots", shots ?? 0);
        progress = bar;
        runner.Run(shots ?? ulong.MaxValue, stop);
    }

    public void PrintSummary()
    {
        var sections = new[] { ("Verdicts", Verdicts()), ("Against the emulator's truth", Truth()), ("Timing", Timing()) };
        foreach (var (title, rows) in sections)
        {
            run.Console.Write(new Text($"\n{title}\n", new Style(decoration: Decoration.Bold)));
            run.Console.Write(ConsoleTable.Facts(rows.Select(row => ("  " + row.Name.PadRight(22), row.Value))));
        }
    }

    public void Dispose() => runner.Dispose();

    private void Count(ShotResult result)
    {
        Tally.Add(result);
        progress?.Report(++reported);
    }

    private void Time(double seconds) => latency.Add(RigClock.Nanoseconds(seconds));

    private IEnumerable<(string Name, string Value)> Verdicts()
    {
        var reasons = Enum.GetValues<TerminateReason>().Where(reason => Tally[reason] > 0)
            .Select(reason => $"{WireNames.Reasons[reason]} {Show.Count(Tally[reason])}");
        yield return ("Shots", Show.Count(Tally.Shots));
        yield return ("Decoded", Share(Tally.Decoded));
        yield return ("Terminated", Share(Tally.Terminated) + (Tally.Terminated > 0 ? ": " + string.Join(", ", reasons) : ""));
        if (Tally[Judgement.Unanswered] > 0)
        {
            yield return ("Without a verdict", Share(Tally[Judgement.Unanswered]));
        }

        if (runner.Rig.StrayVerdicts > 0)
        {
            yield return ("Stray verdicts",
                $"{Show.Count(runner.Rig.StrayVerdicts)}: repeated, too late, or for another rig's shots");
        }
    }

    private IEnumerable<(string Name, string Value)> Truth() =>
    [
        ("Errors caught", Show.Count(Tally[Judgement.Caught])),
        ("False alarms", Show.Count(Tally[Judgement.FalseAlarm])),
        ("Decoded intact", Show.Count(Tally[Judgement.Intact])),
        ("Late errors", $"{Show.Count(Tally[Judgement.Flagged])} (decoded, but qubits 2 to 4 show them)"),
        ("Logical errors", $"{Show.Count(Tally[Judgement.LogicalError])} (decoded, and nothing shows them)"),
        .. Tally.Faulty == 0 ? [] : new[]
        {
            ("Shots given a fault", Show.Count(Tally.Faulty)),
            ("Damaged yet decoded", Show.Count(Tally[Judgement.DecodedDamaged])),
        },
    ];

    private IEnumerable<(string Name, string Value)> Timing()
    {
        string Percentile(double percent) => Show.Time(latency[percent]);
        var schedule = runner.Schedule;
        yield return ("Response time, X or Z", $"{Response(Tally.ResponseTicks)}; theory {Show.Time(theory.ResponseTime)}");
        yield return ("Response time, Y", Response(Tally.YResponseTicks)
            + (theory.Kind == DetectorKind.Correlator ? " (two correlators race)" : $"; theory {Show.Time(theory.ResponseTimeY)}"));
        yield return ("Command latency",
            latency.Count == 0 ? "no command" : $"median {Percentile(50)}, p99 {Percentile(99)} (block to command)");
        yield return ("Stream", $"{Show.Rate(schedule.Ticks / schedule.Elapsed, "ticks")} as {WireNames.Types[runner.Rig.Type]}; "
            + $"real time is {Show.Rate(1 / monitor.Input.SamplePeriod)}");
    }

    private string Response(RunningMean ticks) => ticks.Count < 2 ? "too few errors to time"
        : $"{Show.Time(ticks.Mean * monitor.Input.SamplePeriod)} ± {Show.Time(ticks.StandardError * monitor.Input.SamplePeriod)}";

    private string Share(long shots) => Show.Count(shots) + (shots > 0 ? $" ({Show.Percent((double)shots / Tally.Shots)})" : "");
}
