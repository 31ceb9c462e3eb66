using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>The figures that follow from the counts of a correcting code.</summary>
internal static class CorrectionMeasures
{
    public static SweepMeasure FalseCorrectionRate { get; } = new(
        "false_correction_rate", "False corrections (1/s)", 1, Log: true,
        "Corrections of a row or column that was right. One that takes such a mistake back is not false.",
        row => Estimate.Poisson(row.Counts[Counter.FalseCorrections], row.Counts[Counter.WatchedTicks] * row.SamplePeriod));

    public static SweepMeasure ResponseTime { get; } =
        SweepMeasure.ResponseTime with { Meaning = "The mean time from an error to the correction that undid it." };

    public static SweepMeasure CorrectionRate { get; } = new(
        "correction_rate", "All corrections (1/s)", 1, Log: true, "Every correct command, true or false.",
        row => Estimate.Poisson(row.Counts[Counter.Corrections], row.Counts[Counter.WatchedTicks] * row.SamplePeriod));

    public static SweepMeasure Yield { get; } =
        SweepMeasure.Yield with { Meaning = "The shots that were decoded. The others were terminated." };

    public static SweepMeasure LogicalError { get; } = new(
        "logical_error", "Wrong shots (%)", 100, Log: true,
        "Of all shots, terminated or not, those that the corrections and then a vote of the majority leave with a logical error.",
        row => Estimate.Binomial(row.Counts.WrongShots, row.Counts[Counter.Shots]));

    public static SweepMeasure DecodedError { get; } = new(
        "decoded_error", "Wrong decodes (%)", 100, Log: true, "The same of the decoded shots alone.",
        row => Estimate.Binomial(row.Counts.LogicalErrors, row.Counts.Kept));

    public static SweepMeasure LogicalErrorRate { get; } = new(
        "logical_error_rate", "Logical errors (1/s)", 1, Log: true,
        "From how fast the logical qubit decays during the storage of all shots, terminated or not.",
        row => row.Counts.Changes().Rate(row.SamplePeriod));

    public static IReadOnlyList<SweepMeasure> All { get; } =
        [FalseCorrectionRate, ResponseTime, CorrectionRate, Yield, LogicalError, DecodedError, LogicalErrorRate];

    /// <summary>The measures worth showing.</summary>
    public static IReadOnlyList<SweepMeasure> Relevant(IReadOnlyList<SweepRow> totals)
    {
        bool Any(Counter counter) => totals.Any(row => row.Counts[counter] > 0);
        bool HasMeaning(SweepMeasure measure) =>
            (measure != ResponseTime || Any(Counter.Responses)) && (measure != DecodedError || Any(Counter.Terminated));
        return [.. All.Where(HasMeaning)];
    }
}
