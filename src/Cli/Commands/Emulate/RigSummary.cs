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
        bool corrects = runner.Rig.Code.Corrects;
        PrintSection(console, "Verdicts", Verdicts());
        PrintSection(console, "Against the emulator's truth", [.. corrects ? Corrections() : Alarms(), .. Faults()]);
        PrintSection(console, "Timing", [.. corrects ? CorrectionTimes() : AlarmTimes(), .. LinkTimes()]);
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
            yield return (runner.Rig.Code.Corrects ? "Stray commands" : "Stray verdicts",
                $"{Show.Count(runner.Rig.StrayVerdicts)}: repeated, too late, or for another rig's shots");
        }
    }

    private IEnumerable<(string Name, string Value)> Alarms()
    {
        yield return ("Errors caught", Show.Count(tally[Judgement.Caught]));
        yield return ("False alarms", Show.Count(tally[Judgement.FalseAlarm]));
        yield return ("Decoded intact", Show.Count(tally[Judgement.Intact]));
        yield return ("Late errors", $"{Show.Count(tally[Judgement.Flagged])} (decoded, but qubits 2 to 4 show them)");
        yield return ("Logical errors", $"{Show.Count(tally[Judgement.LogicalError])} (decoded, and nothing shows them)");
    }

    private IEnumerable<(string Name, string Value)> Corrections()
    {
        var corrections = tally.Corrections;
        string applied = corrections.Pulses > 0 ? $", {Show.Count(corrections.Pulses)} applied as pulses" : "";
        yield return ("Errors", Show.Count(tally.Errors));
        yield return ("Corrections", $"{Show.Count(corrections.Commands)}: {Show.Count(corrections.False)} false{applied}");
        yield return ("Decoded intact", $"{Show.Count(tally[Judgement.Intact])} (no error)");
        yield return ("Decoded corrected", $"{Show.Count(tally[Judgement.Corrected])} (every error undone)");
        yield return ("Late errors", $"{Show.Count(tally[Judgement.Flagged])} (an error left, which the majority outvotes)");
        yield return ("Logical errors", $"{Show.Count(tally[Judgement.LogicalError])} (decoded with a wrong majority)");
        if (tally[Judgement.WrongFrame] > 0)
        {
            yield return ("Wrong frames", $"{Show.Count(tally[Judgement.WrongFrame])} (not the rig's count of the corrections)");
        }

        if (tally.WrongGauges > 0)
        {
            yield return ("Wrong gauges", $"{Show.Count(tally.WrongGauges)} (not the signs at the end of the readout)");
        }
    }

    private IEnumerable<(string Name, string Value)> Faults()
    {
        if (tally.Faulty > 0)
        {
            yield return ("Shots given a fault", Show.Count(tally.Faulty));
            yield return ("Damaged yet decoded", Show.Count(tally[Judgement.DecodedDamaged]));
        }
    }

    private IEnumerable<(string Name, string Value)> CorrectionTimes()
    {
        string expected = Show.Time(theory.ResponseTime) + theory.ResponseRemark;
        yield return ("Error to correction", $"{Response(tally.Corrections.DelayTicks)}; theory {expected}");
    }

    private IEnumerable<(string Name, string Value)> AlarmTimes()
    {
        string theoryOfY = theory.Kind == DetectorKind.Correlator
            ? " (the sooner of two correlators)"
            : $"; theory {Show.Time(theory.ResponseTimeY)}";
        yield return ("Response time, X or Z", $"{Response(tally.ResponseTicks)}; theory {Show.Time(theory.ResponseTime)}");
        yield return ("Response time, Y", Response(tally.YResponseTicks) + theoryOfY);
    }

    private IEnumerable<(string Name, string Value)> LinkTimes()
    {
        string Percentile(double percent) => Show.Time(latency[percent]);
        var schedule = runner.Schedule;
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
