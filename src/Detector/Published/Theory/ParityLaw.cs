namespace SyndromeMonitor.Detector;

/// <summary>How often <see cref="ParityThresholds"/> corrects error-free signals, whose noise is Gaussian.</summary>
/// <param name="Reach">See <see cref="StabilizerNoise.ChanceAbove"/>.</param>
/// <param name="Corner">Scales the share of falls along the diagonal that take both parities below their threshold.</param>
/// <param name="CornerOvershoot">Stands for <see cref="StabilizerNoise.Overshoot"/> on the diagonal.</param>
internal sealed record ParityLaw(double Reach, double Corner, double CornerOvershoot)
{
    // To fit them again: dotnet run -c Release --project benchmarks/Fits -- published
    public static ParityLaw Fitted { get; } = new(0.16, 0.39, 0.65);

    /// <summary>Commands per second: one for each mistake, and one that takes it back.</summary>
    public double CommandRate(ParityThresholds rule, IReadOnlyList<StabilizerNoise> noise, double integration)
    {
        double jump = StabilizerNoise.Jump(noise[0].StepPeriod, integration);
        double RoundTrips(double threshold, double sigma, double overshoot) => StabilizerNoise.RoundTripRate(
            (1 + threshold) / sigma, (1 - threshold) / sigma, overshoot * jump, integration, x => x * x / 2);
        double Outer(StabilizerNoise falling, StabilizerNoise other) =>
            RoundTrips(rule.Low, falling.Sigma(integration), StabilizerNoise.Overshoot)
            * other.ChanceAbove(rule.High, integration, Reach);

        // Both fall together along the line to the corner of their thresholds.
        double upper = noise[0].Sigma(integration);
        double lower = noise[1].Sigma(integration);
        double length = double.Hypot(upper, lower);
        double pastCorner = Math.Min(1, Corner * length / (1 - rule.Both));
        double middle = pastCorner * RoundTrips(rule.Both, upper * lower / length, CornerOvershoot);
        return 2 * (Outer(noise[0], noise[1]) + middle + Outer(noise[1], noise[0]));
    }
}
