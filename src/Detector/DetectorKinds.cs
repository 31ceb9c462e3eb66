namespace SyndromeMonitor.Detector;

internal static class DetectorKinds
{
    /// <summary>As in detector.kind.</summary>
    public static string Name(this DetectorKind kind) => kind == DetectorKind.Bayes ? "bayes" : "correlator";
}
