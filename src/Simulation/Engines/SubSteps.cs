namespace SyndromeMonitor.Simulation;

/// <summary>How a tick is cut, since the X pair and the Z pair do not commute: rounds of X, Z, X, Z, X.</summary>
internal static class SubSteps
{
    public const int PerRound = 5;

    // The X pair's first and last share. The usual 1/4 would put the two pairs' same-tick correlations off by
    // +0.083 and −0.042 of the dephasing in a round; (3 − √5)/4 leaves +0.024 in both.
    private const double OuterShare = 0.19098300562505258;
    private const double MostDephasingPerRound = 0.25;
    private const int MostRounds = 1000;

    /// <summary>The part of a round for which a sub-step measures its pair. Even sub-steps measure the X pair.</summary>
    public static double Share(int subStep) => subStep switch { 0 or 4 => OuterShare, 2 => 1 - 2 * OuterShare, _ => 0.5 };

    /// <summary>The rounds in a tick, enough for correlations to be right within 0.6%.</summary>
    public static int Rounds(MeasurementModel model)
    {
        model.Validate();
        double Rate(int channel) => model.Gamma(channel) + Math.Abs(model.EnergyShift[channel]);
        double fastest = Math.Max(Rate(0) + Rate(1), Rate(2) + Rate(3));
        double rounds = Math.Ceiling(fastest * model.TickPeriod / MostDephasingPerRound - 1e-9);
        return rounds <= MostRounds
            ? Math.Max(1, (int)rounds)
            : throw new ArgumentException(
                $"A sample period of {model.TickPeriod:G4} s is too long to simulate with this tau_m, efficiency and energy shift. "
                + $"It can be at most {MostRounds * MostDephasingPerRound / fastest:G4} s.");
    }
}
