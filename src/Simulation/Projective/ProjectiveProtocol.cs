namespace SyndromeMonitor.Simulation;

/// <summary>
/// The code as it is usually run, and the baseline for continuous measurement: wait Δt, measure Z13 and Z24, wait Δt, measure
/// X12 and X34, and terminate on unequal outcomes. The density matrix is followed exactly, so there is no sampling error.
/// </summary>
internal static class ProjectiveProtocol
{
    /// <summary>Tomography of a qubit that is decoded after the Z step of each cycle. Rates need three cycles or more.</summary>
    public static ProcessHistory Run(NoiseModel noise, double halfCycle, int cycles)
    {
        noise.Validate();
        var points = Enumerable.Range(0, cycles)
            .Select(cycle => (Time: (2 * cycle + 1) * halfCycle, Tomogram: new Tomogram())).ToList();
        for (int input = 0; input < 4; input++)
        {
            var rho = DensityMatrix.Encoded(Tomogram.Inputs[input].Alpha, Tomogram.Inputs[input].Beta);
            foreach (var point in points)
            {
                rho = rho.Decohere(noise, halfCycle).KeepEqualOutcomes(BaconShor.Gauge(2), BaconShor.Gauge(3));
                DensityMatrix decoded = rho.Decoded();
                point.Tomogram.Read(input, (row, column) => decoded[row, column]);
                rho = rho.Decohere(noise, halfCycle).KeepEqualOutcomes(BaconShor.Gauge(0), BaconShor.Gauge(1));
            }
        }

        return new ProcessHistory(points, SteadyFrom: 2 * halfCycle);
    }
}
