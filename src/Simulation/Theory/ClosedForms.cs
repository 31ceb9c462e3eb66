namespace SyndromeMonitor.Simulation;

/// <summary>Rates of logical errors among the shots that survive, and the rate at which shots are terminated.</summary>
internal readonly record struct CodeRates(double X, double Y, double Z, double Termination)
{
    /// <summary>γL, the rate of any logical error.</summary>
    public double Logical => X + Y + Z;
}

/// <summary>How long an X, a Y or a Z error stays unnoticed. The paper takes one time for all three.</summary>
internal readonly record struct ResponseTimes(double X, double Y, double Z)
{
    public static implicit operator ResponseTimes(double time) => new(time, time, time);
}

/// <summary>
/// The paper's rates, to leading order in the noise. Pure dephasing counts as Z errors at Γφ/2, and relaxation as X and
/// Y errors at μ/4 each, so one pair of formulas serves its three noise models and any mixture of them.
/// </summary>
internal static class ClosedForms
{
    /// <summary>Projective measurements, with Δt between the Z step and the X step.</summary>
    /// <remarks>
    /// An X or Z error waits a half-cycle on average for its check; a Y error fails either check, and waits half that.
    /// </remarks>
    public static CodeRates Projective(NoiseModel noise, double halfCycle) =>
        Continuous(noise, new ResponseTimes(halfCycle, halfCycle / 2, halfCycle), falseAlarmRate: 0);

    /// <summary>Continuous measurement. The false-alarm rate is that of both correlators together.</summary>
    public static CodeRates Continuous(NoiseModel noise, ResponseTimes response, double falseAlarmRate)
    {
        PerQubit x = Rates(noise, Syndrome.X);
        PerQubit y = Rates(noise, Syndrome.Y);
        PerQubit z = Rates(noise, Syndrome.Z);
        return new CodeRates(
            X: 2 * (response.X * (x.First + x.Second) * (x.Third + x.Fourth)
                + response.Y * (y.First * y.Third + y.Second * y.Fourth)),
            Y: 2 * response.Y * (y.First * y.Fourth + y.Second * y.Third),
            Z: 2 * (response.Z * (z.First + z.Third) * (z.Second + z.Fourth)
                + response.Y * (y.First * y.Second + y.Third * y.Fourth)),
            Termination: falseAlarmRate + x.Sum + y.Sum + z.Sum);
    }

    /// <summary>The error rate of each qubit on its own, without the code.</summary>
    public static PerQubit BareQubits(NoiseModel noise) =>
        PerQubit.From(index => Rate(noise, Syndrome.X, index) + Rate(noise, Syndrome.Y, index) + Rate(noise, Syndrome.Z, index));

    /// <summary>
    /// The growth rate of χ_IZ under relaxation and continuous measurement, with the dephasing Γ a channel. The paper does not
    /// derive it. Coherence between two subspaces decays at Γ, and the no-jump evolution and pairs of jumps each give μ1μ2/8Γ.
    /// </summary>
    public static double ContinuousCoherence(NoiseModel noise, double gamma) =>
        (noise.Relaxation.First * noise.Relaxation.Second + noise.Relaxation.Third * noise.Relaxation.Fourth) / (4 * gamma);

    private static PerQubit Rates(NoiseModel noise, Syndrome kind) => PerQubit.From(index => Rate(noise, kind, index));

    private static double Rate(NoiseModel noise, Syndrome kind, int index) => noise.TwirledRate(new(kind, Qubit: index + 1));
}
