namespace SyndromeMonitor.Detector;

/// <summary>
/// How often <see cref="CorrelatorBand"/> corrects error-free signals. A product of three signals is skewed away from the
/// threshold, which makes mistakes rarer than in Gaussian noise, and has heavy tails, which make them commoner.
/// </summary>
/// <param name="Constant">The logarithm of an overall factor.</param>
/// <param name="Memory">For how many τc the samples hang together, so that they act as one jump.</param>
/// <param name="Reach">See <see cref="StabilizerNoise.ChanceAbove"/>.</param>
/// <param name="SkewWeight">How steeply the exponent rises with the skew.</param>
/// <param name="TailWeight">How soon the heavy tail takes over.</param>
internal sealed record TripleLaw(double Constant, double Memory, double Reach, double SkewWeight, double TailWeight)
{
    // To fit them again: dotnet run -c Release --project benchmarks/Fits -- published
    public static TripleLaw Fitted { get; } = new(0.15, 2.2, 0.24, 0.46, 0.012);

    /// <summary>Commands per second: one for each mistake, and one that takes it back.</summary>
    public double CommandRate(double band, double tauC, IReadOnlyList<StabilizerNoise> noise, double integration)
    {
        double overshoot = StabilizerNoise.Overshoot * StabilizerNoise.Jump(noise[0].StepPeriod + (Memory * tauC), integration);
        double Mistakes(StabilizerNoise falling)
        {
            double sigma = falling.Sigma(integration);
            double roundTrips = StabilizerNoise.RoundTripRate(
                (1 - band) / sigma, (1 + band) / sigma, overshoot, integration, x => Exponent(falling, x, x * sigma));
            return roundTrips / falling.ChanceAbove(band, integration, Reach);
        }

        // The other three must be outside the band meanwhile.
        double allOutside = noise.Aggregate(1.0, (chance, other) => chance * other.ChanceAbove(band, integration, Reach));
        return 2 * Math.Exp(Constant) * allOutside * noise.Sum(Mistakes);
    }

    // Far out it grows as Tc^(2/3), since the likeliest way there is one spike in each of three Gaussian factors. The
    // cube of the distance is part of the fit's form.
    private double Exponent(StabilizerNoise noise, double sigmas, double distance)
    {
        double skew = 1 + Math.Abs(SkewWeight * noise.Skew * distance);
        double tail = Math.Cbrt(1 + Math.Abs(TailWeight * noise.Kurtosis * Math.Pow(distance, 3) * sigmas * sigmas));
        return sigmas * sigmas / 2 * skew / tail;
    }
}
