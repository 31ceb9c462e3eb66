using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design;

/// <summary>What one setting of the detector gives. The estimates are probabilities a shot, with 95% intervals.</summary>
/// <param name="FalseAlarmRate">The setting, per second.</param>
/// <param name="ResponseTime">The predicted time from an X or Z error to its alarm, in seconds.</param>
/// <param name="FalseAlarmLoss">The share of error-free shots that an alarm ends.</param>
/// <param name="Yield">The share of all shots that are decoded.</param>
/// <param name="Flagged">The share of decoded shots whose qubits 2 to 4 are not all 0.</param>
/// <param name="LogicalError">The share of the other decoded shots whose logical qubit has changed.</param>
/// <param name="UncheckedError">The share of all decoded shots whose qubit has changed: the error without that check.</param>
internal sealed record CurvePoint(
    double FalseAlarmRate, double ResponseTime, Estimate FalseAlarmLoss, Estimate Yield, Estimate Flagged, Estimate LogicalError,
    Estimate UncheckedError);
