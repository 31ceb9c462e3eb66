using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

internal static class Detectors
{
    /// <summary>The configured detector of a correcting code.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static ICorrectorDesign Choose(CorrectorSetup setup) =>
        setup.Detector.Kind == DetectorKind.Bayes ? TrackerDesign.Choose(setup) : PublishedDesign.Choose(setup);

    /// <summary>
    /// The four-qubit detector, and the correlator that it keeps up to date, which the health checks need with either kind.
    /// </summary>
    public static (ISyndromeDetector Detector, Correlator Correlator, CorrelatorDesign Design) Create(
        InputSettings input, MeasurementSettings measurement, DetectorSettings settings)
    {
        double step = input.StepPeriod;
        var design = CorrelatorDesign.Choose(measurement, settings, step);
        var shape = new CorrelatorShape(step, design.TauC, design.Integration, design.Mean, settings.Kernel, settings.Form);
        var correlator = new Correlator(shape, settings.VectorWidth);
        ISyndromeDetector detector = settings.Kind == DetectorKind.Bayes
            ? new BayesDetector(BayesDesign.Choose(measurement, settings, step), correlator, input.Decimate, settings.VectorWidth)
            : new ThresholdDetector(correlator, design.Threshold);
        return (detector, correlator, design);
    }
}
