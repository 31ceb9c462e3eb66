using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>A Pauli error, or for <see cref="Syndrome.None"/> a relaxation, that comes before a tick.</summary>
internal readonly record struct Jump(PauliError Error, int Tick = 0)
{
    /// <summary>Applies the jump, and gives the factor by which the state makes it likelier than its average rate.</summary>
    public double Apply(FullEngine engine)
    {
        if (Error.Kind != Syndrome.None)
        {
            engine.Inject(Error);
            return 1;
        }

        double excitation = engine.Excitation(Error.Qubit);
        if (excitation > 0)
        {
            engine.Relax(Error.Qubit);
        }

        return 2 * excitation;
    }
}

/// <summary>
/// Draws two jumps on different qubits, mostly close in time, with the weight that makes the sample unbiased. Such pairs are the
/// only cause of logical errors at second order in the rates, and only one shot in some thousands would have one by chance.
/// </summary>
internal sealed class JumpPairs
{
    // Some pairs are drawn within the coherence time of the subspaces, for χ_IZ; the rest over the response time.
    private const double CloseShare = 0.15;
    private const double CloseGap = 2;
    private const double WideGap = 14;
    private readonly (Jump First, Jump Second)[] pairs;
    private readonly double[] pairRates;

    public JumpPairs(NoiseModel noise)
    {
        List<(PauliError Error, double Rate)> jumps = [.. PauliError.All.Select(error => (error, noise.Rate(error)))];
        for (int qubit = 1; qubit <= 4; qubit++)
        {
            jumps.Add((new PauliError(Syndrome.None, qubit), noise.Relaxation[qubit - 1] / 2));
        }

        jumps.RemoveAll(jump => jump.Rate <= 0);
        var all = (from first in jumps
                   from second in jumps
                   where first.Error.Qubit != second.Error.Qubit
                   select (first, second)).ToList();
        pairs = [.. all.Select(pair => (new Jump(pair.first.Error), new Jump(pair.second.Error)))];
        pairRates = [.. all.Select(pair => pair.first.Rate * pair.second.Rate)];
        TotalRate = jumps.Sum(jump => jump.Rate);
    }

    /// <summary>The rate of any jump.</summary>
    public double TotalRate { get; }

    /// <summary>
    /// The weight is the probability of such a shot over that of a shot without jumps, divided by how often it is drawn.
    /// Null if the first jump would come before the shot begins.
    /// </summary>
    public (Jump[] Jumps, double Weight)? Draw(ref SplitMix random, double duration)
    {
        double gap = random.Exponential() * (random.Uniform() < CloseShare ? CloseGap : WideGap);
        double end = random.Uniform() * duration;
        if (gap > end || pairs.Length == 0)
        {
            return null;
        }

        var (first, second) = pairs[random.Choose(pairRates)];
        double density = CloseShare * Math.Exp(-gap / CloseGap) / CloseGap
            + (1 - CloseShare) * Math.Exp(-gap / WideGap) / WideGap;
        Jump[] jumps = [first with { Tick = (int)((end - gap) / Paper.Tick) }, second with { Tick = (int)(end / Paper.Tick) }];
        return (jumps, pairRates.Sum() * duration / density);
    }
}
