using MathNet.Numerics.Statistics;

namespace SyndromeMonitor.Calibration.Tests;

public class JointFitTests
{
    // Transmons with a T1 of 20 µs and a Tφ of 40 µs: four qubits, each with errors at 1/2T1 + 1/2Tφ.
    private const double ErrorRate = 150_000;

    private static readonly SimulatedRig Transmons = new(TauM: 600e-9, Efficiency: 0.35, Tick: 32e-9)
    {
        Noise = new() { Relaxation = 1 / 20e-6, Dephasing = 1 / 40e-6 },
        Bandwidth = 5e6,
    };

    /// <summary>Prints <see cref="JointFit.StepBias"/> as 40 recordings give it. It takes some minutes.</summary>
    [Fact(Explicit = true)]
    public void The_step_bias_is_as_fitted()
    {
        double[] biases = [.. Enumerable.Range(1, 40).Select(BiasOverUncertainty)];

        double error = biases.StandardDeviation() / Math.Sqrt(biases.Length);
        TestContext.Current.TestOutputHelper?.WriteLine($"StepBias = {biases.Mean():F3} ± {error:F3}");
        Assert.Equal(JointFit.StepBias, biases.Mean(), 3 * error);
    }

    private static double BiasOverUncertainty(int seed)
    {
        var trace = (Transmons with { Seed = (ulong)seed }).Record(shots: 2000, storageTicks: 1000);
        var rough = RoughFit.Run(trace.Reader, Transmons.Monitor, trace.Levels);
        var finder = ErrorFinder.Of(trace.Reader, rough, offsetTracking: null);

        // As in a calibration, the first 3/γ of each shot are left out.
        var steady = new RawLevels(trace.Reader, trace.WholeShots.Cut(shot => ((long)(3 / rough.DecayPerTick), shot.End)));
        var fit = JointFit.Run(finder, finder.Guess(trace.WholeShots[..300]), steady, rough.DecayPerTick);
        return ((fit.Rates.Total.Value / ErrorRate) - 1) / (1 - fit.Errors.Certainty.Mean);
    }
}
