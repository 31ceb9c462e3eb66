namespace SyndromeMonitor.Detector;

/// <summary>The fitted constants of <see cref="BayesTheory.Tail"/>.</summary>
/// <param name="Overshoot">The ratio overshoots H by the factor exp(Overshoot·√(η·dt/τm)).</param>
/// <param name="Shortfall">The exponent of H falls short of 1 by Shortfall·(γ·dt)^ShortfallPower·√(dt/τm).</param>
/// <param name="ShortfallPower">How steeply that grows with the dephasing in a step.</param>
internal readonly record struct TailFit(double Overshoot, double Shortfall, double ShortfallPower)
{
    // To fit them again: dotnet run -c Release --project benchmarks/Fits -- bayes-false-alarms
    public static TailFit Default { get; } = new(Overshoot: 1.15, Shortfall: 0.09, ShortfallPower: 1.3);
}

/// <summary>The fitted constants of <see cref="BayesTheory.ResponseTime"/>.</summary>
/// <param name="Baseline">The ratio that an error starts from, over the inflow during one e-fold of its growth.</param>
/// <param name="Gain">Knowing the gauge qubit speeds the growth by the factor 1 + Gain·η·(1 + η²).</param>
/// <param name="StepLoss">A finite step slows it by the factor 1 + (StepLoss + StepLossPerEta·η)·√(dt/τm).</param>
/// <param name="StepLossPerEta">The part of that loss which grows with the efficiency.</param>
internal readonly record struct ResponseFit(double Baseline, double Gain, double StepLoss, double StepLossPerEta)
{
    // To fit them again: dotnet run -c Release --project benchmarks/Fits -- bayes-response
    public static ResponseFit Default { get; } = new(Baseline: 5.5, Gain: 0.55, StepLoss: 0.2, StepLossPerEta: 0.75);
}
