namespace SyndromeMonitor.Simulation.Tests;

/// <summary>Measures records of the nine-qubit code. Times are in τm.</summary>
internal static class GridRecords
{
    public const int Channels = 12;

    public static Code Nine => Code.BaconShor9;

    /// <summary>Without an efficiency, no two channels are alike.</summary>
    public static MeasurementModel ModelAt(double? efficiency) => efficiency is { } all ? Records.Model(all) : new()
    {
        TickPeriod = 0.1,
        TauM = PerChannel.From(channel => 0.7 + 0.06 * (5 * channel % Channels), Channels),
        Efficiency = PerChannel.From(channel => 0.5 + 0.04 * (7 * channel % Channels), Channels),
    };

    public static SimulationModel Model(MeasurementModel measurement, NoiseModel? noise = null) =>
        new(measurement, noise ?? new NoiseModel()) { Code = Nine };

    /// <summary>Shots of 1,000 τm, one after another. Their starts are too few to show.</summary>
    public static float[] LongRecord(MeasurementModel model, int ticks)
    {
        int length = (int)Math.Min(ticks / 16, 1000 / model.TickPeriod);
        var engine = Model(model).CreateEngine(1, length);
        var samples = new float[ticks / length * length * Channels];
        for (int shot = 0; shot < ticks / length; shot++)
        {
            engine.Begin((ulong)shot);
            engine.Fill(samples.AsSpan(shot * length * Channels, length * Channels));
        }

        return samples;
    }

    /// <summary>An exponential average of each channel, in place.</summary>
    public static float[] Smooth(float[] samples, double ticks)
    {
        float gain = (float)(1 - Math.Exp(-1 / ticks));
        for (int index = Channels; index < samples.Length; index++)
        {
            samples[index] = samples[index - Channels] + (gain * (samples[index] - samples[index - Channels]));
        }

        return samples;
    }

    public static int Sign(int pattern, int place) => 1 - (2 * ((pattern >> place) & 1));

    /// <summary>Measures one side with ideal detectors, whose noise lies around the drawn values, and adds to a tick.</summary>
    public static void Measure(
        PlainGrid grid, MeasurementModel model, int side, double time, int drawn, Func<int, double> normal, double[] samples)
    {
        var evidence = new double[6];
        for (int place = 0; place < 6; place++)
        {
            int channel = (6 * side) + place;
            double idealTauM = model.Efficiency[channel] * model.TauM[channel];
            double outcome = Sign(drawn, place) + (Math.Sqrt(idealTauM / time) * normal(place));
            samples[channel] += outcome * time / model.TickPeriod;
            evidence[place] = outcome * time / idealTauM;
        }

        grid.Update(side, evidence);
    }

    /// <summary>Adds to a tick the noise of the amplifiers, which has no back-action.</summary>
    public static void AddNoise(MeasurementModel model, Func<int, double> normal, double[] samples)
    {
        for (int channel = 0; channel < Channels; channel++)
        {
            double density = (1 - model.Efficiency[channel]) * model.TauM[channel];
            samples[channel] += normal(channel) * Math.Sqrt(density / model.TickPeriod);
        }
    }

    /// <summary>The mean of a product of channels, each so many ticks late, with its standard error from 50 stretches.</summary>
    public static (double Mean, double Error) Moment(float[] samples, params (int Channel, int Lag)[] factors)
    {
        int[] offsets = [.. factors.Select(factor => Channels * factor.Lag + factor.Channel)];
        var means = new double[50];
        int length = (samples.Length / Channels - factors.Max(factor => factor.Lag)) / means.Length;
        for (int tick = 0; tick < length * means.Length; tick++)
        {
            double product = 1;
            foreach (int offset in offsets)
            {
                product *= samples[Channels * tick + offset];
            }

            means[tick / length] += product / length;
        }

        return Records.MeanAndError(means);
    }

    /// <summary>An operator decays at the Γ of each other that anticommutes with it.</summary>
    public static double Decay(MeasurementModel model, int channel) =>
        Nine.AllChannels.Members.Where(other => Nine.Gauge(other).Anticommutes(Nine.Gauge(channel))).Sum(model.Gamma);

    /// <summary>
    /// The mean product of a stabilizer's three signals in continuous time, averaged over the ticks. The earliest of the three
    /// operators decays over the first gap, and the latest over the second.
    /// </summary>
    public static double Triple(MeasurementModel model, (int Channel, int Lag)[] factors) =>
        Triple(model, factors, [.. Enumerable.Range(0, 20).Select(point => ((point + 0.5) / 20, 1.0 / 20))]);

    /// <summary>The same if a tick's sample is a weighted sum of its values at some shares of the tick.</summary>
    public static double Triple(MeasurementModel model, (int Channel, int Lag)[] factors, (double At, double Weight)[] points)
    {
        double[] decays = [.. factors.Select(factor => Decay(model, factor.Channel) * model.TickPeriod)];
        double sum = 0;
        foreach (var (a, b, c) in from a in points from b in points from c in points select (a, b, c))
        {
            double[] times = [factors[0].Lag + a.At, factors[1].Lag + b.At, factors[2].Lag + c.At];
            double[] rates = [.. decays];
            Array.Sort(times, rates);
            double decayed = Math.Exp((-rates[0] * (times[1] - times[0])) - (rates[2] * (times[2] - times[1])));
            sum += a.Weight * b.Weight * c.Weight * decayed;
        }

        return sum;
    }
}
