using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>One qubit's flips, in seconds or per second.</summary>
/// <param name="Rate">In either direction, without relaxation and injected flips.</param>
/// <param name="T1">Null unless 1 → 0 is clearly the faster direction.</param>
/// <param name="Injected">The injected flips, spread over the recording.</param>
/// <param name="Count">All of its flips.</param>
internal sealed record QubitFlips(Measured Rate, Measured? T1, double Injected, double Count)
{
    public QubitNoise Noise => new(Significant.Round(Rate.Value + Injected, 3), T1: Significant.Round(T1?.Value ?? 0, 3));
}

/// <summary>How often each qubit flips.</summary>
internal sealed record FlipRates(QubitFlips[] Each)
{
    // χ² for three more rates.
    private const double LeastLead = 14;
    private const double LeastSigmas = 2.5;
    private const double FewestFlips = 3;

    // χ² of the three counts that equal rates reach in one record of a hundred.
    private const double LeastUnevenness = 9.2;

    /// <summary>Null with hardly any flips. Rates that differ only by chance would mislead the tracker, and are pooled.</summary>
    public QubitNoise[]? Noise
    {
        get
        {
            double count = Each.Average(qubit => qubit.Count);
            if (Qubits * count < FewestFlips)
            {
                return null;
            }

            bool alike = Each.All(qubit => qubit.T1 is null)
                && Each.Sum(qubit => Math.Pow(qubit.Count - count, 2) / count) < LeastUnevenness;
            return [.. Each.Select(qubit => alike ? new QubitNoise(Significant.Round(Total / Qubits, 3)) : qubit.Noise)];
        }
    }

    /// <summary>Of the three together, per second.</summary>
    public double Total => Each.Sum(qubit => qubit.Noise.Rates.X + qubit.Noise.Rates.Y);

    /// <param name="fit">With one rate for both directions.</param>
    /// <param name="bitsAreKnown">The direction needs them, since parities do not show which qubits hold a 1.</param>
    /// <param name="period">The seconds in a tick.</param>
    public static FlipRates Of(ParityFit fit, bool bitsAreKnown, double period)
    {
        double slice = fit.Slices.Ticks * period;
        var directed = bitsAreKnown ? fit.Refit(fit.Model with { IsDirected = true }) : fit;
        QubitFlips OfQubit(int qubit)
        {
            double injected = Injection.Rate(fit, qubit);
            double count = fit.Counts.Made(qubit + 1, qubit, bit: null) + (injected * fit.Slices.Count);
            var decay = directed.LeadOver(fit) > LeastLead
                ? directed.Measure(model => model.Rate(qubit, 1) - model.Rate(qubit, 0)).Times(1 / slice)
                : default;
            bool relaxes = decay.Value > LeastSigmas * decay.Error;
            var rate = (relaxes ? directed : fit).Measure(model => model.Rate(qubit, 0)).Times(1 / slice);
            var t1 = new Measured(1 / decay.Value, decay.RelativeError / decay.Value);
            return new QubitFlips(rate, relaxes ? t1 : null, injected / slice, count);
        }

        return new FlipRates([.. Enumerable.Range(0, Qubits).Select(OfQubit)]);
    }
}
