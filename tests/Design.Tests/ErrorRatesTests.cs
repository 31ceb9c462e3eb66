using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design.Tests;

public class ErrorRatesTests
{
    [Fact]
    public void The_bare_qubit_is_the_best_of_the_four_and_decays_by_T1_and_T2()
    {
        var noise = new NoiseModel { Relaxation = new PerQubit(5e4, 2e4, 3e4, 4e4), Dephasing = 1e4 };
        double processFidelity = (1 + Math.Exp(-2e4 * 44e-6) + (2 * Math.Exp(-(1e4 + 1e4) * 44e-6))) / 4;

        Assert.Equal(1 - processFidelity, ErrorRates.BestBareQubit(noise, 44e-6), 1e-12);
    }
}
