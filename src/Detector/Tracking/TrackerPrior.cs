namespace SyndromeMonitor.Detector;

/// <summary>What the tracker expects of errors.</summary>
internal static class TrackerPrior
{
    /// <summary>For each side, the rate of its errors on each qubit, per second. A Y error counts on both sides.</summary>
    public static double[][] Rates(CorrectorSetup setup, Side[] sides)
    {
        int qubits = setup.Code.Qubits;
        var given = setup.Detector.ErrorRates ?? new PauliRates[qubits];
        double[][] stated = Array.ConvertAll(
            sides, side => given.Select(rates => rates.Y + (side.Kind == Syndrome.X ? rates.X : rates.Z)).ToArray());
        double average = stated.Average(rates => rates.Average());
        double least = average > 0
            ? ErrorPrior.LeastOfAverage * average
            : ErrorPrior.DefaultErrorsPerTauM / (sides.Length * qubits * setup.Measurement.TauM.Mean);
        return Array.ConvertAll(stated, rates => Array.ConvertAll(rates, rate => Math.Max(rate, least)));
    }
}
