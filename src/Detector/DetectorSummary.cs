namespace SyndromeMonitor.Detector;

/// <summary>The configured detector and what to expect of it, in terms that fit either kind. Times are in seconds.</summary>
/// <param name="Kind">The test that raises the alarms.</param>
/// <param name="FalseAlarmRate">Of the whole monitor, per second.</param>
/// <param name="ResponseTime">From an X or a Z error to its alarm.</param>
/// <param name="ResponseTimeY">From a Y error to its alarm. The correlator's theory gives the same time for all errors.</param>
/// <param name="TraceNames">The rows that an <see cref="IWaveformSink"/> gets.</param>
/// <param name="Thresholds">For each row, the value below which it raises the first alarm, if it does.</param>
internal sealed record DetectorSummary(
    DetectorKind Kind, double FalseAlarmRate, double ResponseTime, double ResponseTimeY,
    IReadOnlyList<string> TraceNames, IReadOnlyList<double?> Thresholds)
{
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static DetectorSummary Of(MeasurementSettings measurement, DetectorSettings detector, double stepPeriod)
    {
        if (detector.Kind == DetectorKind.Bayes)
        {
            var bayes = BayesDesign.Choose(measurement, detector, stepPeriod);
            return new(
                detector.Kind, bayes.FalseAlarmRate, (bayes.ResponseTime(Syndrome.X) + bayes.ResponseTime(Syndrome.Z)) / 2,
                bayes.ResponseTime(Syndrome.Y), ["P(code)", "P(X)", "P(Z)", "P(Y)"], [bayes.ProbabilityThreshold, null, null, null]);
        }

        var design = CorrelatorDesign.Choose(measurement, detector, stepPeriod);
        return new(
            detector.Kind, design.FalseAlarmRate, design.ResponseTime, design.ResponseTime, ["C12", "C34"],
            [design.Threshold.C12, design.Threshold.C34]);
    }
}
