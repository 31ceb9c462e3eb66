namespace SyndromeMonitor.Detector;

/// <summary>The configured detector and what to expect of it, in terms that fit either kind. Times are in seconds.</summary>
/// <param name="Kind">The test that raises the alarms.</param>
/// <param name="FalseAlarmRate">Of the whole monitor, per second.</param>
/// <param name="ResponseTime">From an X or a Z error to its alarm.</param>
/// <param name="ResponseTimeY">From a Y error to its alarm. The correlator's theory gives the same time for all errors.</param>
/// <param name="RowNames">The rows that an <see cref="IWaveformSink"/> gets.</param>
/// <param name="Thresholds">For each row, the value below which it raises the first alarm, if it does.</param>
internal sealed record DetectorSummary(
    DetectorKind Kind, double FalseAlarmRate, double ResponseTime, double ResponseTimeY,
    IReadOnlyList<string> RowNames, IReadOnlyList<double?> Thresholds)
{
    /// <summary>Whether the response times are those on noiseless signals, and not close to the mean.</summary>
    public bool ResponseIsNoiseless { get; init; }

    /// <summary>What must follow a response time that is shown to people.</summary>
    public string ResponseRemark => ResponseIsNoiseless ? " on noiseless signals" : "";

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static DetectorSummary Of(MeasurementSettings measurement, DetectorSettings detector, double stepPeriod) =>
        detector.Kind == DetectorKind.Bayes
            ? Of(BayesDesign.Choose(measurement, detector, stepPeriod))
            : Of(CorrelatorDesign.Choose(measurement, detector, stepPeriod));

    private static DetectorSummary Of(BayesDesign design) => new(
        DetectorKind.Bayes,
        design.FalseAlarmRate,
        ResponseTime: (design.ResponseTime(Syndrome.X) + design.ResponseTime(Syndrome.Z)) / 2,
        ResponseTimeY: design.ResponseTime(Syndrome.Y),
        ["P(code)", "P(X)", "P(Z)", "P(Y)"],
        [design.ProbabilityThreshold, null, null, null]);

    private static DetectorSummary Of(CorrelatorDesign design) => new(
        DetectorKind.Correlator,
        design.FalseAlarmRate,
        design.ResponseTime,
        ResponseTimeY: design.ResponseTime,
        ["C12", "C34"],
        [design.Threshold.C12, design.Threshold.C34]);
}
