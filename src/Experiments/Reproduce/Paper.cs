using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>One setting of the correlators, with the symmetric threshold and the best τc.</summary>
internal readonly record struct Setting(CorrelatorKernel Kernel, double Integration)
{
    /// <summary>T_R as the paper defines it, without noise.</summary>
    public double ResponseTime => CorrelatorTheory.ResponseTime(Kernel, 1, Integration);

    public static Setting Exponential(double integration) => new(CorrelatorKernel.Exponential, integration);

    public static Setting Rectangular(double integration) => new(CorrelatorKernel.Rectangular, integration);
}

/// <summary>The paper's correlator at one efficiency, with the best τc.</summary>
internal sealed record Optimum(double TauC, double Mean, double NoisePower)
{
    /// <summary>⟨C⟩²/A².</summary>
    public double SignalRate => Mean * Mean / NoisePower;

    public static Optimum At(double efficiency)
    {
        var measurement = new MeasurementSettings { TauM = 1, Efficiency = efficiency };
        double tauC = CorrelatorTheory.BestTauC(measurement);
        return new Optimum(tauC, CorrelatorTheory.Mean(measurement, 0, tauC), CorrelatorTheory.NoisePower(measurement, 0, tauC));
    }

    /// <summary>One correlator's false alarms by the Gaussian formula, with its exponent multiplied by a correction.</summary>
    public double FalseAlarms(Setting setting, double correction = 1, double theta = 1)
    {
        double exponent =
            Math.Pow(theta * Mean, 2) / (2 * CorrelatorTheory.Variance(setting.Kernel, NoisePower, setting.Integration));
        return CorrelatorTheory.GaussianFalseAlarmRate(setting.Kernel, theta, Mean, NoisePower, setting.Integration)
            * Math.Exp((1 - correction) * exponent);
    }
}

/// <summary>The conditions of the paper's simulations: ideal, equal detectors. All times here are in τm.</summary>
internal static class Paper
{
    /// <summary>The monitor's default tick. The paper's is ten times shorter.</summary>
    public const double Tick = 0.1;

    /// <summary>Γm.</summary>
    public const double Gamma = 0.5;

    /// <summary>The dephasing or relaxation rate of each noisy qubit.</summary>
    public const double NoiseRate = 1e-3 * Gamma;

    public static MeasurementModel Measurement { get; } = new() { TickPeriod = Tick, TauM = 1, Efficiency = 1 };

    public static Optimum Ideal { get; } = Optimum.At(1);

    public static IReadOnlyList<Setting> Exponential { get; } =
        [.. new[] { 10.0, 15, 20, 25, 30, 35 }.Select(Setting.Exponential)];

    public static IReadOnlyList<Setting> Rectangular { get; } =
        [.. new[] { 20.0, 30, 40, 50, 60 }.Select(Setting.Rectangular)];

    /// <summary>T_R = 20.8 τm, at which the paper shows χ(T).</summary>
    public static Setting Example { get; } = Setting.Exponential(30);

    /// <summary>The paper's factor on the exponent of the false-alarm rate, for non-Gaussian noise.</summary>
    public static double Correction(CorrelatorKernel kernel) => kernel == CorrelatorKernel.Rectangular ? 1.23 : 1.30;

    public static PerQubit OnQubits(int first, int second) =>
        PerQubit.From(index => index + 1 == first || index + 1 == second ? NoiseRate : 0);

    public static int Ticks(double time) => (int)Math.Round(time / Tick);
}
