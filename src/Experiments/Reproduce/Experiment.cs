using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>
/// How one Monte Carlo experiment is run: in independent batches on all cores. Each batch has its own seed, so the result does
/// not depend on the number of threads, and the scatter of the batches gives the uncertainty.
/// </summary>
/// <param name="Seed">Fixes the result.</param>
/// <param name="Effort">Multiplies every number of shots.</param>
/// <param name="BatchDone">Called on any thread.</param>
/// <param name="Cancellation">Stops the work with an exception.</param>
internal sealed record Experiment(ulong Seed, double Effort, Action? BatchDone = null, CancellationToken Cancellation = default)
{
    public const int Batches = 32;

    /// <summary>One batch's part of so many shots.</summary>
    public int Share(double shots) => (int)Math.Ceiling(shots * Effort / Batches);

    /// <summary>Runs the batches, each with its seed.</summary>
    public T[] Run<T>(Func<ulong, T> batch)
    {
        var results = new T[Batches];
        int cores = Environment.ProcessorCount;
        var options = new ParallelOptions { MaxDegreeOfParallelism = cores, CancellationToken = Cancellation };
        Parallel.For(0, Batches, options, index =>
        {
            results[index] = batch(SplitMix.For(Seed, (ulong)index).Next());
            BatchDone?.Invoke();
        });
        return results;
    }

    public static Estimate MeanOf(IEnumerable<double> values)
    {
        double[] all = [.. values];
        return Estimate.Mean(all.Length, all.Sum(), all.Sum(value => value * value));
    }
}
