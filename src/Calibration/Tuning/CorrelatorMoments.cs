namespace SyndromeMonitor.Calibration;

/// <summary>What a pair's instantaneous correlator does without errors.</summary>
/// <param name="Mean">⟨C⟩.</param>
/// <param name="NoisePower">A², its noise at zero frequency, in seconds.</param>
internal readonly record struct CorrelatorMoments(Measured Mean, Measured NoisePower)
{
    /// <summary>From its means over slices: A² is their variance, plus their covariance with both neighbours.</summary>
    public static CorrelatorMoments Of(Slices products, int pair, double sliceTime)
    {
        double count = products.Count;
        double mean = 0;
        foreach (float value in products[pair])
        {
            mean += value / count;
        }

        double squares = 0;
        double fourthPowers = 0;
        double neighbourProducts = 0;
        long neighbours = 0;
        for (int stretch = 0; stretch < products.Stretches; stretch++)
        {
            var values = products[pair, stretch];
            for (int n = 0; n < values.Length; n++)
            {
                double square = (values[n] - mean) * (values[n] - mean);
                squares += square;
                fourthPowers += square * square;
                if (n > 0)
                {
                    neighbourProducts += (values[n] - mean) * (values[n - 1] - mean);
                    neighbours++;
                }
            }
        }

        double variance = squares / count;
        double power = variance + (2 * neighbourProducts / Math.Max(1, neighbours));
        double powerError = Math.Sqrt(((fourthPowers / count) + (3 * variance * variance)) / count);
        return new(new Measured(mean, Math.Sqrt(power / count)), new Measured(power, powerError).Times(sliceTime));
    }
}
