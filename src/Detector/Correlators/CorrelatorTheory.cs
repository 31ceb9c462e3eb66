using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The paper's formulas for the correlators, extended to channels of unequal strength.</summary>
internal static class CorrelatorTheory
{
    /// <summary>γ, the decay rate of a pair's correlation with lag: the other pair's dephasing, 2Γ for equal channels.</summary>
    public static double Decay(MeasurementSettings measurement, int pair) =>
        measurement.Gamma(2 - (2 * pair)) + measurement.Gamma(3 - (2 * pair));

    /// <summary>The mean square of a unit signal, averaged over a time in which its correlation falls by exp(−decay).</summary>
    public static double AveragedSquare(double decay) =>
        decay < 1e-4 ? 1 - (decay / 3) : 2 * (decay - 1 + Math.Exp(-decay)) / (decay * decay);

    /// <summary>⟨C⟩ = 1/(1 + 2Γτc).</summary>
    public static double Mean(MeasurementSettings measurement, int pair, double tauC) =>
        1 / (1 + (Decay(measurement, pair) * tauC));

    /// <summary>A² = τm²/4τc + 2τm(1 + Γτc)⟨C⟩² + 4Γτc²⟨C⟩³, the low-frequency noise of the instantaneous correlator.</summary>
    public static double NoisePower(MeasurementSettings measurement, int pair, double tauC)
    {
        double tauU = measurement.TauM[2 * pair];
        double tauV = measurement.TauM[(2 * pair) + 1];
        double s = Decay(measurement, pair) * tauC;
        double mean = 1 / (1 + s);
        return (tauU * tauV / (4 * tauC)) + ((tauU + tauV) * (1 + (s / 2)) * mean * mean) + (2 * s * tauC * mean * mean * mean);
    }

    /// <summary>The τc with the least A²/⟨C⟩², summed over both pairs.</summary>
    public static double BestTauC(MeasurementSettings measurement)
    {
        double Cost(double tauC) =>
            Enumerable.Range(0, 2).Sum(pair => NoisePower(measurement, pair, tauC) / Math.Pow(Mean(measurement, pair, tauC), 2));
        return Roots.Bisect(
            tauC => Cost(tauC * 1.00001) > Cost(tauC / 1.00001), measurement.TauM.Min * 1e-7, measurement.TauM.Max * 10);
    }

    /// <summary>The noiseless time from an error to the crossing: Θ·Tc/2, or Tc·ln(2/(2 − Θ)).</summary>
    public static double ResponseTime(CorrelatorKernel kernel, double theta, double integration) =>
        integration * (kernel == CorrelatorKernel.Rectangular ? theta / 2 : Math.Log(2 / (2 - theta)));

    /// <summary>The variance of C: A²/Tc, or A²/2Tc.</summary>
    public static double Variance(CorrelatorKernel kernel, double noisePower, double integration) =>
        noisePower / (kernel == CorrelatorKernel.Rectangular ? integration : 2 * integration);

    /// <summary>
    /// One correlator's false alarms per unit time if its noise were Gaussian. Both kernels' formulas have this form.
    /// </summary>
    public static double GaussianFalseAlarmRate(
        CorrelatorKernel kernel, double theta, double mean, double noisePower, double integration)
    {
        double sigmas = theta * mean / Math.Sqrt(Variance(kernel, noisePower, integration));
        return sigmas / (Math.Sqrt(2 * Math.PI) * integration) * Math.Exp(-sigmas * sigmas / 2);
    }
}
