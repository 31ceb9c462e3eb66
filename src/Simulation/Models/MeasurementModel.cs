namespace SyndromeMonitor.Simulation;

/// <summary>The detectors, in the order of the code's channels. Times are in seconds, or in any one unit throughout.</summary>
internal sealed record MeasurementModel
{
    /// <summary>The time that one sample averages over.</summary>
    public double TickPeriod { get; init; } = 100e-9;

    public PerChannel TauM { get; init; } = 1e-6;

    /// <summary>η = 1/(2Γτ).</summary>
    public PerChannel Efficiency { get; init; } = 0.5;

    /// <summary>K·τ, a pure number: the phase turns by K times the signal. It needs η·(1 + K²τ²) ≤ 1.</summary>
    public PerChannel PhaseBackAction { get; init; }

    /// <summary>ε in radians per second: the energy shift between the two eigenspaces of a measured operator.</summary>
    public PerChannel EnergyShift { get; init; }

    /// <summary>The time constant with which a signal follows an error or a pulse. 0 is at once.</summary>
    public double FlipTime { get; init; }

    /// <summary>Γ, the ensemble dephasing that this channel causes.</summary>
    public double Gamma(int channel) => 1 / (2 * Efficiency[channel] * TauM[channel]);

    /// <summary>The part of Γ that the signal does not show.</summary>
    public double HiddenDephasing(int channel) =>
        Math.Max(0, Gamma(channel) - (1 + PhaseBackAction[channel] * PhaseBackAction[channel]) / (2 * TauM[channel]));

    /// <exception cref="ArgumentException">No detector can have these values.</exception>
    public void Validate(Code code)
    {
        PerChannel[] lists = [TauM, Efficiency, PhaseBackAction, EnergyShift];
        Require(lists.All(list => list.Fits(code.ChannelCount)), $"Give one value, or one for each channel of {code}.");
        Require(TickPeriod > 0 && double.IsFinite(TickPeriod), "The sample period must be above 0.");
        Require(TauM.All(tau => tau > 0 && double.IsFinite(tau)), "tau_m must be above 0.");
        Require(Efficiency.All(eta => eta is > 0 and <= 1), "The efficiency must be above 0 and at most 1.");
        Require(EnergyShift.All(double.IsFinite), "The energy shift must be finite.");
        for (int channel = 0; channel < code.ChannelCount; channel++)
        {
            double limit = Math.Sqrt(1 / Efficiency[channel] - 1);
            Require(
                Math.Abs(PhaseBackAction[channel]) <= limit + 1e-9,
                $"A phase back-action of {PhaseBackAction[channel]:G4} would dephase more than an efficiency of "
                + $"{Efficiency[channel]:G4} allows. Its size can be at most {limit:G4}, the root of 1/efficiency - 1.");
        }
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }
}
