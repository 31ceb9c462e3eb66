using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>All that the detector of a correcting code is made from.</summary>
/// <param name="Code">The code.</param>
/// <param name="Measurement">Its channels.</param>
/// <param name="Detector">The user's choices.</param>
/// <param name="StepPeriod">The seconds between its steps.</param>
internal sealed record CorrectorSetup(Code Code, MeasurementSettings Measurement, DetectorSettings Detector, double StepPeriod)
{
    private const double DefaultSettlingInTauM = 2;

    /// <summary>
    /// A mistake takes two commands, since a second takes it back. The rate of false alarms lies between the two counts.
    /// </summary>
    public static double CommandsPerFalseAlarm => Math.Sqrt(2);

    /// <summary>X on the qubits that start in 1.</summary>
    public PauliString Initial { get; init; }

    /// <summary>For how many steps after a pulse the channels that it flips say nothing.</summary>
    public int SettlingSteps =>
        (int)Math.Ceiling(((Detector.PulseSettling ?? (DefaultSettlingInTauM * Measurement.TauM.Max)) / StepPeriod) - 1e-9);

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public void Validate()
    {
        Require.That(Code.Corrects, $"{Code} corrects no errors.");
        Require.Positive(StepPeriod, "The sample period");
        Measurement.Validate(Code);
        Detector.Validate(Code);
    }
}
