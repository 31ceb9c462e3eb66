using MathNet.Numerics.Statistics;
using SyndromeMonitor.Decoder;

namespace SyndromeMonitor.Calibration.Tests;

public class JointFitTests
{
    // The rig of config/transmon.toml at T1 = 20 µs and Tφ = 40 µs: four qubits, each with errors at 1/2T1 + 1/2Tφ.
    private const double ErrorRate = 150_000;

    private static readonly SimulatedRig Transmons = new(TauM: 600e-9, Efficiency: 0.35, Tick: 32e-9)
    {
        Noise = new() { Relaxation = 1 / 20e-6, Dephasing = 1 / 40e-6 },
        Bandwidth = 5e6,
        IqAngle = new PerChannel(0.61, -1.22, 0.21, 1.01),
    };

    /// <summary>Prints the bias of 40 recordings, which <see cref="JointFit.StepBias"/> bounds. It takes some minutes.</summary>
    [Fact(Explicit = true)]
    public void The_step_bias_covers_the_measured_one()
    {
        double[] biases = [.. Enumerable.Range(1, 40).AsParallel().Select(BiasOverUncertainty)];

        double error = biases.StandardDeviation() / Math.Sqrt(biases.Length);
        TestContext.Current.TestOutputHelper?.WriteLine($"StepBias = {biases.Mean():F3} ± {error:F3}");
        Assert.InRange(biases.Mean(), -3 * error, JointFit.StepBias);
    }

    private static double BiasOverUncertainty(int seed)
    {
        var trace = (Transmons with { Seed = (ulong)seed }).Record(shots: 2000, storageTicks: 1000, readoutTicks: 375);

        // With so long a readout no yield curve is simulated, which saves time and leaves the fit as it is.
        var given = new MonitorSettings { Input = Transmons.Monitor.Input, Shot = new() { Readout = 10e-3 } };
        var fit = new Calibrator(trace, given, TestContext.Current.CancellationToken).Run().Fit;
        return ((fit.Rates.Total.Value / ErrorRate) - 1) / (1 - fit.Errors.Certainty.Mean);
    }
}
