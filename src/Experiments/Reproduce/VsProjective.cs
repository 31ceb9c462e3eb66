using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>
/// The paper's comparison of continuous with projective operation, for depolarising noise. Times are in half-cycles Δt.
/// </summary>
internal static class VsProjective
{
    private static readonly NoiseModel Noise = NoiseModel.Depolarising(1e-4);
    private static readonly CodeRates Projective = ClosedForms.Projective(Noise, halfCycle: 1);

    public static double LogicalRatio(double integration) =>
        ClosedForms.Continuous(Noise, Setting.Exponential(integration).ResponseTime, 0).Logical / Projective.Logical;

    /// <summary>From one correlator's false alarms per τm.</summary>
    public static double TerminationRatio(double falseAlarms, double tauM) =>
        ClosedForms.Continuous(Noise, 0, 2 * falseAlarms / tauM).Termination / Projective.Termination;
}
