namespace SyndromeMonitor.Simulation.Tests;

public sealed class ProcessMatrixTests
{
    [Fact]
    public void Tomography_finds_a_logical_Pauli_and_a_coherence()
    {
        static ProcessMatrix After(PauliString error) =>
            new(Tomogram.Of(FourQubitState.Entangled.After(new LaneOperator(error))));
        Assert.Equal(1, After(default)[Syndrome.None, Syndrome.None].Real, 1e-6);
        Assert.Equal(1, After(new PauliString(0b1001, 0b1001))[Syndrome.Y, Syndrome.Y].Real, 1e-6);

        // Keeping |0⟩ alone is the operator (1 + Z)/2.
        var chi = new ProcessMatrix(Tomogram.Of(FourQubitState.Of(1, 0)));
        Assert.Equal(0.5, chi[Syndrome.None, Syndrome.Z].Real, 1e-6);
        Assert.Equal(0, chi[Syndrome.X, Syndrome.Y].Magnitude, 1e-6);
    }
}
