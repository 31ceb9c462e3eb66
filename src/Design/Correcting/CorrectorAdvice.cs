using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>The setting to choose for a correcting code's detector. It takes milliseconds, since nothing is simulated.</summary>
internal static class CorrectorAdvice
{
    private const double LongestIntegrationInTauM = 1e7;

    /// <summary>
    /// The monitor's detector, with the integration time that gives the correlator the fewest logical errors, or with the
    /// tracker's confidence. It stays as it is if the code sees none of this noise.
    /// </summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static DetectorSettings Recommend(MonitorSettings monitor, NoiseModel noise)
    {
        if (ErrorRates.Seen(noise, monitor.Code) == 0)
        {
            return monitor.Detector;
        }

        var open = monitor.Detector with { FalseAlarmRate = null, Integration = null, Confidence = null };
        if (open.Kind == DetectorKind.Bayes)
        {
            return open;
        }

        // Finding τc takes most of the time, and it does not depend on the integration.
        double? tauC = monitor.Code.HasReadout ? PublishedDesign.Choose(monitor.CorrectorSetup).TauC : null;
        double Rate(double integration) =>
            LogicalErrorLaw.Rate(monitor with { Detector = open with { Integration = integration, TauC = tauC } }, noise);
        double tauM = monitor.Measurement.TauM.Mean;
        double best = Roots.Bisect(
            time => Rate(time * 1.01) > Rate(time), Math.Max(tauM, monitor.Input.StepPeriod), LongestIntegrationInTauM * tauM, 0.002);
        return open with { Integration = Significant.Round(best, 3) };
    }
}
