using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>The setting to choose for a correcting code's detector. It takes milliseconds, since nothing is simulated.</summary>
internal static class CorrectorAdvice
{
    private const double LongestIntegrationInTauM = 1e7;

    // Where errors are more frequent, the tracker's own choice of confidence is the better one.
    private const double MostFalseCorrectionsPerTauM = 0.01;

    /// <summary>
    /// The monitor's detector with another target. It stays as it is if the code sees none of this noise. The correlator gets the
    /// integration time with the fewest logical errors. The tracker's hardly depend on its target, so it answers as soon as it
    /// can without more false corrections than true ones, or keeps its default where each would be a pulse.
    /// </summary>
    /// <param name="monitor">Of a correcting code.</param>
    /// <param name="noise">The qubits' errors.</param>
    /// <param name="isActive">Whether the rig applies the corrections.</param>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static DetectorSettings Recommend(MonitorSettings monitor, NoiseModel noise, bool isActive = false)
    {
        double errorRate = ErrorRates.Seen(noise, monitor.Code);
        double tauM = monitor.Measurement.TauM.Mean;
        if (errorRate == 0)
        {
            return monitor.Detector;
        }

        var open = monitor.Detector with { FalseAlarmRate = null, Integration = null, Confidence = null };
        if (open.Kind == DetectorKind.Bayes)
        {
            bool hurries = !isActive && errorRate * tauM <= MostFalseCorrectionsPerTauM;
            return open with { FalseAlarmRate = hurries ? Significant.Round(errorRate, 2) : null };
        }

        double Rate(double integration) =>
            LogicalErrorLaw.Rate(monitor with { Detector = open with { Integration = integration } }, noise);
        double best = Roots.Bisect(time => Rate(time * 1.01) > Rate(time), tauM, LongestIntegrationInTauM * tauM, 0.002);
        return open with { Integration = Significant.Round(best, 3) };
    }
}
