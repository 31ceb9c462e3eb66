namespace SyndromeMonitor.Calibration;

/// <summary>The results for the nine-qubit code.</summary>
internal sealed record TripleCalibration : CodeCalibration
{
    public required TripleSpectra Spectra { get; init; }

    public required TripleProducts Products { get; init; }

    /// <summary>By stabilizer.</summary>
    public required TripleFading[] Fading { get; init; }

    public required StartMeans Start { get; init; }

    public required ReadoutEdge? Readout { get; init; }

    public required Drift Drift { get; init; }

    /// <summary>Per second on one qubit: the errors with an X part, or with a Z part.</summary>
    public static Measured ErrorRate(Code code, TripleFading[] fading, Syndrome kind)
    {
        // A stabilizer has two qubits for each channel, and fades at twice the rate of their errors.
        Measured[] rates = [.. code.Stabilizers.ToArray().Zip(fading)
            .Where(one => one.First.Detects == kind).Select(one => one.Second.Rate.Times(0.25 / one.First.Channels.Count))];
        double error = Math.Sqrt(rates.Sum(rate => rate.Error * rate.Error)) / rates.Length;
        return new Measured(rates.Average(rate => rate.Value), error);
    }
}
