namespace SyndromeMonitor.Detector;

/// <summary>The fitted constants of the growth and the response time in <see cref="TrackerTheory"/>.</summary>
/// <param name="Gain">The growth is Gain·η²/(1 + Saturation·η) per τm. Without gauge qubits η counts as 1.</param>
/// <param name="StepLoss">A finite step slows it by the factor 1 + StepLoss·dt/ητm.</param>
/// <param name="Baseline">The odds that an error starts from, over the inflow during one e-fold of their growth.</param>
/// <param name="Waiting">The response takes longer by the factor exp(Waiting·crowding).</param>
/// <param name="Saturation">How far the growth falls short of η² at a high efficiency.</param>
internal readonly record struct GrowthFit(double Gain, double StepLoss, double Baseline, double Waiting, double Saturation = 0)
{
    // To fit them again: dotnet run -c Release --project benchmarks/Fits -- tracker-response
    public static GrowthFit Of(Side side) => side.HasGauge
        ? new(Gain: 6.1, StepLoss: 0.39, Baseline: 0.28, Waiting: 0.54, Saturation: 12.9)
        : new(Gain: 2.83, StepLoss: 0.16, Baseline: 0.11, Waiting: 0.4);
}

/// <summary>The fitted constants of the rate of commands in <see cref="TrackerTheory"/>.</summary>
/// <param name="Overshoot">The odds overshoot H by the factor exp(Overshoot·√(growth·round)).</param>
/// <param name="Chatter">Crossing again before the odds have settled gives 1 + Chatter/H² times the commands.</param>
/// <param name="Damping">Crowding leaves exp(−Damping·crowding^DampingPower − crowding) of them.</param>
/// <param name="DampingPower">How steeply that sets in.</param>
/// <param name="Shortfall">The exponent of the odds' tail falls short of 1 by Shortfall·(1 − size²)·dt/τm.</param>
internal readonly record struct CommandFit(
    double Overshoot, double Chatter, double Damping, double DampingPower, double Shortfall = 0)
{
    // To fit them again: dotnet run -c Release --project benchmarks/Fits -- tracker-commands
    public static CommandFit Of(Side side) => side.HasGauge
        ? new(Overshoot: 0.41, Chatter: 0.54, Damping: 1.21, DampingPower: 0.235, Shortfall: 0.3)
        : new(Overshoot: 0.93, Chatter: 0.3, Damping: 1.3, DampingPower: 0.32);
}
