using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>What is wrong with the samples themselves, whatever the code.</summary>
internal static class SampleWarnings
{
    private const double MostClipped = 0.002;
    private const double LargestCrest = 12;
    private const double MostBadShots = 0.02;

    public static IEnumerable<string> OfLevels(InputSettings input, RawLevels levels, RawLevels whole)
    {
        string[] names = [.. ChannelNames.Labels(input.Names, levels.Columns)];
        foreach (var (column, name) in names.Index())
        {
            if (levels.Variance(column) == 0)
            {
                yield return $"{name} never changes. Unless the pair was turned before it was saved, check its cable.";
            }
            else if (levels.Clipped(column) > MostClipped)
            {
                yield return $"{Show.Percent(levels.Clipped(column))} of the samples of {name} sit on a rail. Widen the "
                    + "digitizer's range.";
            }
            else if (levels.Crest(column) > LargestCrest)
            {
                yield return $"{name} has spikes of {levels.Crest(column):F0} standard deviations, which count as noise here. "
                    + "Find their cause.";
            }
        }

        if (whole.BrokenShots > 0)
        {
            yield return $"{whole.BrokenShots:N0} shot(s) were used only up to a NaN or an infinity.";
        }

        if (whole.Ticks >= Calibrator.MostTicks)
        {
            yield return $"Only the first {whole.Ticks:N0} ticks were read.";
        }
    }

    public static IEnumerable<string> OfPulses(TraceSource source)
    {
        if (source.CountPulses(first: 0, source.Shots) is > 0 and var pulses)
        {
            yield return $"The rig applied {pulses:N0} pulse(s) in these shots. They were taken for errors, so the rates under "
                + "[noise] are wrong, and the trial has too many corrections. Calibrate from a run in which the rig only counts.";
        }
    }

    public static IEnumerable<string> OfTrial(TrialRun trial)
    {
        var bad = trial.Verdicts.Where(verdict => verdict.Reason == TerminateReason.BadData).ToList();
        if (bad.Count > MostBadShots * trial.Verdicts.Count)
        {
            var cause = bad.CountBy(verdict => verdict.Cause).MaxBy(count => count.Value).Key;
            string why = cause == FaultCause.Offset
                ? "Its offsets drift further than health.max_offset allows."
                : FaultText.Explain(cause);
            yield return $"With these settings the health checks end {bad.Count:N0} of {trial.Verdicts.Count:N0} shots of "
                + $"the recording. {why}";
        }
    }
}
