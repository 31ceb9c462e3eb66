namespace SyndromeMonitor.Simulation.Tests;

/// <summary>Measures records of the nine-qubit code. Times are in τm.</summary>
internal static class GridRecords
{
    public const int Channels = 12;

    public static Code Code => Code.BaconShor9;

    /// <summary>No two channels alike.</summary>
    public static MeasurementModel Unequal { get; } = new()
    {
        TickPeriod = 0.1,
        TauM = PerChannel.From(channel => 0.7 + 0.06 * (5 * channel % Channels), Channels),
        Efficiency = PerChannel.From(channel => 0.5 + 0.04 * (7 * channel % Channels), Channels),
    };

    public static SimulationModel Model(MeasurementModel measurement, NoiseModel? noise = null) =>
        new(measurement, noise ?? new NoiseModel()) { Code = Code };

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
        Code.AllChannels.Members.Where(other => Code.Gauge(other).Anticommutes(Code.Gauge(channel))).Sum(model.Gamma);

    /// <summary>
    /// The mean product of a stabilizer's three signals in continuous time, averaged over the ticks. The earliest of the three
    /// operators decays over the first gap, and the latest over the second.
    /// </summary>
    public static double Triple(MeasurementModel model, params (int Channel, int Lag)[] factors)
    {
        const int Points = 16;
        double[] decays = [.. factors.Select(factor => Decay(model, factor.Channel) * model.TickPeriod)];
        double sum = 0;
        for (int point = 0; point < Points * Points * Points; point++)
        {
            double[] times = [.. factors.Select((factor, place) => factor.Lag + (((point >> (4 * place)) & 15) + 0.5) / Points)];
            double[] rates = [.. decays];
            Array.Sort(times, rates);
            sum += Math.Exp(-rates[0] * (times[1] - times[0]) - rates[2] * (times[2] - times[1]));
        }

        return sum / (Points * Points * Points);
    }
}
