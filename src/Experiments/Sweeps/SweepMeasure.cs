using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>A figure that follows from a point's counts.</summary>
/// <param name="Name">Its column in the table of estimates, where times are in seconds.</param>
/// <param name="Title">Its name for people, with the unit that they are shown.</param>
/// <param name="Scale">From seconds to that unit.</param>
/// <param name="Log">Whether it spans decades.</param>
/// <param name="Meaning">Its definition.</param>
/// <param name="Of">Its value and interval.</param>
internal sealed record SweepMeasure(
    string Name, string Title, double Scale, bool Log, string Meaning, Func<SweepRow, Estimate> Of)
{
    public static SweepMeasure FalseAlarmRate { get; } = new(
        "false_alarm_rate", "False alarms (1/s)", 1, Log: true,
        "Alarms before any error, over the storage time before any error or alarm.",
        row => Estimate.Poisson(row.Counts[Counter.FalseAlarms], row.Counts[Counter.CleanTicks] * row.SamplePeriod));

    public static SweepMeasure ResponseTime { get; } = new(
        "response_time", "Response time (µs)", 1e6, Log: false, "The mean time from a shot's first error to its first alarm.",
        row => Estimate
            .Mean(row.Counts[Counter.Responses], row.Counts[Counter.ResponseTicks], row.Counts[Counter.ResponseTicksSquared])
            .Times(row.SamplePeriod));

    public static SweepMeasure AlarmRate { get; } = new(
        "alarm_rate", "All alarms (1/s)", 1, Log: true,
        "First alarms, true or false, over the storage time before them: the termination rate.",
        row => Estimate.Poisson(row.Counts[Counter.Alarms], row.Counts[Counter.WatchedTicks] * row.SamplePeriod));

    public static SweepMeasure Yield { get; } = new(
        "yield", "Yield (%)", 100, Log: false, "The shots that were decoded without a syndrome.",
        row => Estimate.Binomial(row.Counts.Kept, row.Counts[Counter.Shots]));

    public static SweepMeasure LogicalErrorRate { get; } = new(
        "logical_error_rate", "Logical errors (1/s)", 1, Log: true,
        "Of the shots decoded without a syndrome and with qubits 2 to 4 at 0, the fraction with a changed qubit, "
            + "over the storage time.",
        row => Estimate.Binomial(row.Counts.LogicalErrors, row.Counts.LogicalErrors + row.Counts[Counter.Intact])
            .Times(1 / (row.StorageTicks * row.SamplePeriod)));

    public static IReadOnlyList<SweepMeasure> All { get; } = [FalseAlarmRate, ResponseTime, AlarmRate, Yield, LogicalErrorRate];

    /// <summary>The title without its unit.</summary>
    public string Heading => Title.Split(" (")[0];

    /// <summary>
    /// The measures worth showing. Without errors every alarm is false; with an error in every shot only detection matters.
    /// </summary>
    public static IReadOnlyList<SweepMeasure> Relevant(IReadOnlyList<SweepRow> totals)
    {
        if (totals.All(row => row.Counts[Counter.CleanTicks] == row.Counts[Counter.WatchedTicks]))
        {
            return [FalseAlarmRate, Yield];
        }

        return totals.All(row => row.Counts.Kept == 0) ? [FalseAlarmRate, ResponseTime] : All;
    }

    public Estimate Shown(SweepRow row) => Of(row).Times(Scale);
}
