namespace SyndromeMonitor.Simulation.Tests;

/// <summary>Makes records and measures them. Times are in τm.</summary>
internal static class Records
{
    public static MeasurementModel Model(double efficiency, double tickPeriod = 0.1) =>
        new() { TickPeriod = tickPeriod, TauM = 1, Efficiency = efficiency };

    public static float[] Take(this IShotEngine engine, int ticks, int channels = 4)
    {
        var samples = new float[channels * ticks];
        engine.Fill(samples);
        return samples;
    }

    /// <summary>The mean of a product of two channels, with its standard error from 100 stretches of the record.</summary>
    public static (double Mean, double Error) Correlation(float[] samples, int early, int late, int lag)
    {
        int length = (samples.Length / 4 - lag) / 100;
        var means = new double[100];
        for (int stretch = 0; stretch < means.Length; stretch++)
        {
            double sum = 0;
            for (int tick = stretch * length; tick < (stretch + 1) * length; tick++)
            {
                sum += samples[4 * tick + early] * samples[4 * (tick + lag) + late];
            }

            means[stretch] = sum / length;
        }

        return MeanAndError(means);
    }

    public static (double Mean, double Error) MeanAndError(IReadOnlyCollection<double> values)
    {
        double mean = values.Average();
        return (mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1) / values.Count));
    }

    /// <summary>
    /// Checks all 16 products of channels at three lags against the paper's ±exp(−2Γ|t|), averaged over the ticks.
    /// </summary>
    public static void AssertCorrelators(float[] samples, MeasurementModel model, Syndrome subspace)
    {
        foreach (int lag in new[] { 0, 1, 6 })
        {
            for (int early = 0; early < 4; early++)
            {
                for (int late = 0; late < 4; late++)
                {
                    var (mean, error) = Correlation(samples, early, late, lag);
                    Assert.Equal(Expected(model, subspace, early, late, lag), mean, 4.5 * error);
                }
            }
        }
    }

    public static void AssertFraction(double expected, int count, int trials) =>
        Assert.Equal(expected, (double)count / trials, 4.5 * Math.Sqrt(expected * (1 - expected) / trials));

    private static double Expected(MeasurementModel model, Syndrome subspace, int early, int late, int lag)
    {
        if (early / 2 != late / 2)
        {
            return 0;
        }

        bool xPair = early < 2;
        double decay = model.TickPeriod * (xPair ? model.Gamma(2) + model.Gamma(3) : model.Gamma(0) + model.Gamma(1));
        double signal = lag == 0
            ? 2 * (decay - 1 + Math.Exp(-decay)) / (decay * decay)
            : Math.Exp(-decay * lag) * Math.Pow(Math.Sinh(decay / 2) / (decay / 2), 2);
        bool flipped = subspace == Syndrome.Y || subspace == (xPair ? Syndrome.Z : Syndrome.X);
        if (early == late)
        {
            return lag == 0 ? signal + model.TauM[early] / model.TickPeriod : signal;
        }

        return flipped ? -signal : signal;
    }
}
