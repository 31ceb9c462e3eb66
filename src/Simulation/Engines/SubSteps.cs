namespace SyndromeMonitor.Simulation;

/// <summary>
/// How a tick is cut, since the X channels and the Z channels do not commute. The two kinds take turns in a symmetric order,
/// often enough for the correlations to be those of continuous measurement within 0.6%.
/// </summary>
internal static class SubSteps
{
    // The error of X, Z, X in a pair's same-tick correlation is a third of the dephasing in the tick.
    private const double MaxDephasingForThree = 0.018;

    // Longer ticks take rounds of X, Z, X, Z, X. With the usual outer share of 1/4 the errors would be +0.083 and −0.042 of the
    // dephasing in a round; (3 − √5)/4 leaves +0.024 for both pairs.
    private const double OuterShare = 0.19098300562505258;
    private const double MaxDephasingPerRound = 0.25;
    private const int MaxRounds = 1000;

    // The product of three signals is off by up to a fifth more than that of two.
    private const double TripleMargin = 1.25;

    /// <summary>For how long each sub-step measures: one kind of channel at even places, and the other at odd ones.</summary>
    public static double[] Times(MeasurementModel model, Code code)
    {
        model.Validate(code);
        double Rate(int channel) => model.Gamma(channel) + Math.Abs(model.EnergyShift[channel]);

        // An operator is disturbed by those that anticommute with it.
        double fastest = code.AllChannels.Members.Max(channel => code.Flipped(code.Gauge(channel)).Members.Sum(Rate));
        fastest *= code.Stabilizers[0].Channels.Count > 2 ? TripleMargin : 1;
        double tick = model.TickPeriod;
        if (fastest * tick <= MaxDephasingForThree)
        {
            return [tick / 2, tick, tick / 2];
        }

        double rounds = Math.Ceiling(fastest * tick / MaxDephasingPerRound - 1e-9);
        if (rounds > MaxRounds)
        {
            throw new ArgumentException(
                $"A sample period of {tick:G4} s is too long to simulate with this tau_m, efficiency and energy shift. "
                + $"It can be at most {MaxRounds * MaxDephasingPerRound / fastest:G4} s.");
        }

        int last = 4 * (int)rounds;
        double Share(int place) => (place % 4) switch
        {
            1 or 3 => 0.5,
            2 => 1 - 2 * OuterShare,
            _ when place == 0 || place == last => OuterShare,

            // One round's last X and the next round's first are one sub-step.
            _ => 2 * OuterShare,
        };

        return [.. Enumerable.Range(0, last + 1).Select(place => Share(place) * tick / rounds)];
    }
}
