using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

internal static class Detectors
{
    public static ISyndromeDetector Create(Correlator correlator, CorrelatorDesign design) => new ThresholdDetector(correlator, design.Threshold);
}
