using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>The settings for a rig, and what theory predicts of them. Times are in seconds.</summary>
/// <param name="Correlator">The correlators' settings. The Bayesian detector runs them too, as a health check.</param>
/// <param name="Detector">The false alarms and response times of whichever detector is configured.</param>
/// <param name="Continuous">The code under this monitor.</param>
/// <param name="HalfCycle">The time between the projective protocol's two steps.</param>
/// <param name="Projective">The code under that protocol.</param>
/// <param name="BareQubit">The error rate of the best of the four qubits, used alone.</param>
internal sealed record DesignSheet(
    CorrelatorDesign Correlator, DetectorSummary Detector, CodeRates Continuous, double HalfCycle, CodeRates Projective,
    double BareQubit)
{
    /// <summary>The half-cycle at which projective operation has the same logical error rate. NaN if that is 0.</summary>
    public double BreakEvenHalfCycle => HalfCycle * Continuous.Logical / Projective.Logical;

    /// <summary>The chance of another error within a response time. The formulas are of leading order in it.</summary>
    public double ErrorsPerResponseTime => Projective.Termination * Detector.ResponseTime;

    public bool ClosedFormsHold => ErrorsPerResponseTime <= 0.1;

    public static DesignSheet For(
        MeasurementSettings measurement, DetectorSettings detector, double stepPeriod, NoiseModel noise, double halfCycle)
    {
        var summary = DetectorSummary.Of(measurement, detector, stepPeriod);
        var response = new ResponseTimes(summary.ResponseTime, summary.ResponseTimeY, summary.ResponseTime);
        var bare = ClosedForms.BareQubits(noise);
        return new DesignSheet(
            CorrelatorDesign.Choose(measurement, detector, stepPeriod), summary,
            ClosedForms.Continuous(noise, response, summary.FalseAlarmRate),
            halfCycle, ClosedForms.Projective(noise, halfCycle), Enumerable.Range(0, 4).Min(qubit => bare[qubit]));
    }
}
