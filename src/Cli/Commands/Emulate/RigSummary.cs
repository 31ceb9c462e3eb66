using Spectre.Console;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Experiments.Latency;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Commands.Emulate;

/// <summary>How the monitor did, as the emulated rig saw it.</summary>
internal sealed class RigSummary(
    RigRunner runner, ShotTally tally, Distribution latency, DetectorSummary theory, double samplePeriod)
{
    public void Print(IAnsiConsole console)
    {
        PrintSection(console, "Verdicts", Verdicts());
        PrintSection(console, "Against the emulator's truth", Truth());
        PrintSection(console, "Timing", Timing());
    }

    private static void PrintSection(IAnsiConsole console, string title, IEnumerable<(string Name, string Value)> rows)
    {
        console.Write(new Text($"\n{title}\n", new Style(decoration: Decoration.Bold)));
        console.Write(ConsoleTable.Facts(rows.Select(row => ("  " + row.Name.PadRight(22), row.Value))));
    }

    private IEnumerable<(string Name, string Value)> Verdicts()
    {
        var reasons = Enum.GetValues<TerminateReason>().Where(reason => tally[reason] > 0)
            .Select(reason => $"{WireNames.Reasons[reason]} {Show.Count(tally[reason])}");
        yield return ("Shots", Show.Count(tally.Shots));
        yield return ("Decoded", Share(tally.Decoded));
        yield return ("Terminated", Share(tally.Terminated) + (tally.Terminated > 0 ? ": " + string.Join(", ", reasons) : ""));
        if (tally[Judgement.Unanswered] > 0)
        {
            yield return ("Without a verdict", Share(tally[Judgement.Unanswered]));
        }

        if (runner.Rig.StrayVerdicts > 0)
        {
            yield return ("Stray verdicts",
                $"{Show.Count(runner.Rig.StrayVerdicts)}: repeated, too late, or for another rig's shots");
        }
    }

    private IEnumerable<(string Name, string Value)> Truth()
    {
        yield return ("Errors caught", Show.Count(tally[Judgement.Caught]));
        yield return ("False alarms", Show.Count(tally[Judgement.FalseAlarm]));
        yield return ("Decoded intact", Show.Count(tally[Judgement.Intact]));
        yield return ("Late errors", $"{Show.Count(tally[Judgement.Flagged])} (decoded, but qubits 2 to 4 show them)");
        yield return ("Logical errors", $"{Show.Count(tally[Judgement.LogicalError])} (decoded, and nothing shows them)");
        if (tally.Faulty > 0)
        {
            yield return ("Shots given a fault", Show.Count(tally.Faulty));
            yield return ("Damaged yet decoded", Show.Count(tally[Judgement.DecodedDamaged]));
        }
    }

    private IEnumerable<(string Name, string Value)> Timing()
    {
        string Percentile(double percent) => Show.Time(latency[percent]);
        var schedule = runner.Schedule;
        string theoryOfY = theory.Kind == DetectorKind.Correlator
            ? " (the sooner of two correlators)"
            : $"; theory {Show.Time(theory.ResponseTimeY)}";
        yield return ("Response time, X or Z", $"{Response(tally.ResponseTicks)}; theory {Show.Time(theory.ResponseTime)}");
        yield return ("Response time, Y", Response(tally.YResponseTicks) + theoryOfY);
        yield return ("Command latency",
            latency.Count == 0 ? "no command" : $"median {Percentile(50)}, p99 {Percentile(99)} (block to command)");
        yield return ("Stream", $"{Show.Rate(schedule.Ticks / schedule.Elapsed, "ticks")} as {WireNames.Types[runner.Rig.Type]}; "
            + $"real time is {Show.Rate(1 / samplePeriod)}");
    }

    private string Response(RunningMean ticks) => ticks.Count < 2
        ? "too few errors to time"
        : $"{Show.Time(ticks.Mean * samplePeriod)} ± {Show.Time(ticks.StandardError * samplePeriod)}";

    private string Share(long shots) => Show.Share(shots, tally.Shots);
}
